import { matchesWildcard } from '../support/text/wildcard';

/** The names that a condition goes by, besides its own. */
export interface Aliases {
  /** The name of each `defineAnnotation` that brought it. */
  readonly broughtBy?: readonly string[];
  /** What a built-in asks about, such as the name of a variable. */
  readonly subjects?: readonly string[];
}

export interface NamedCondition extends Aliases {
  readonly condition: string;
}

/** Every name that a pattern can give for it. */
export function namesOfCondition({ condition, broughtBy = [], subjects = [] }: NamedCondition): string[] {
  return [condition, ...broughtBy, ...subjects.map((subject) => `${condition}:${subject}`)];
}

/**
 * A pattern of `deactivate`, `failOnSkip` or `--allow`. Only one with a colon sees the subjects, or `*Os*` would match
 * a condition on a variable named `macOs`.
 */
export function matchesCondition(pattern: string, named: NamedCondition): boolean {
  const names = namesOfCondition(pattern.includes(':') ? named : { ...named, subjects: [] });
  return names.some((name) => matchesWildcard(pattern, name));
}

export function anyMatchesCondition(patterns: readonly string[], named: NamedCondition): boolean {
  return patterns.some((pattern) => matchesCondition(pattern, named));
}
