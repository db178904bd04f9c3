import { show } from '../support/errors/misuse';
import { suggest } from '../support/errors/suggest';

export const DEFAULT_PATTERN = '[{index}] {argumentsWithNames}';

export const PLACEHOLDERS: readonly string[] = [
  'index',
  'arguments',
  'argumentsWithNames',
  'displayName',
  'currentRepetition',
  'totalRepetitions',
];

/** Literal text at the even positions, placeholder names at the odd ones. */
export function splitPattern(pattern: string): string[] {
  return pattern.split(/\{(\w+)\}/);
}

export function blankPatternProblem(pattern: unknown): string | undefined {
  if (typeof pattern === 'string' && pattern.trim() !== '') return undefined;
  return `expected a pattern such as "${DEFAULT_PATTERN}", but got ${show(pattern)}.`;
}

/** Why `pattern` cannot title every case of a project, which share no field, or `undefined` when it can. */
export function patternProblem(pattern: unknown): string | undefined {
  if (typeof pattern !== 'string' || pattern.trim() === '') return blankPatternProblem(pattern);
  const unknown = splitPattern(pattern).find(
    (name, position) => position % 2 === 1 && !PLACEHOLDERS.includes(name) && !/^\d+$/.test(name),
  );
  return unknown && `unknown placeholder {${unknown}} in ${show(pattern)}. ${suggest(unknown, ['0', ...PLACEHOLDERS])}`;
}
