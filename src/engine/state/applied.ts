import { flattenAnnotations, type Override, partsOf } from '../../api/annotations/annotation';
import type { Member } from '../../api/annotations/extend-with';
import type { Annotation, Extension, Fixture } from '../../api/annotations/types';
import { withOverride } from '../fixtures/overrides';
import type { Declared } from './declared';

interface OwnedAnnotation {
  readonly annotation: Annotation;
  /** The file, block or test that it is written on. */
  readonly owner: Declared;
}

/** A test's or block's own and inherited annotations, outermost first. One that adds nothing shares its parent's. */
export interface Applied {
  readonly present: readonly OwnedAnnotation[];
  readonly tags: readonly string[];
  readonly extensions: readonly Extension[];
  /** `undefined` keeps the place of a fixture whose `when` does not hold. */
  readonly fixtures: readonly (Fixture | undefined)[];
  /** Those of `withFixtures`. */
  readonly automaticFixtures: readonly Fixture[];
  /** The same list as the parent's unless one is added, so that most requests for a fixture need no comparing. */
  readonly overrides: readonly Override[];
  /** Every `when` that was reached, whether or not it holds. */
  readonly guards: readonly Annotation[];
}

interface Annotated {
  readonly applied: Applied;
}

/** Says whether a `when` holds. */
export type GuardAnswers = (guard: Annotation) => boolean;

export const NOTHING_APPLIED: Applied = {
  present: [],
  tags: [],
  extensions: [],
  fixtures: [],
  automaticFixtures: [],
  overrides: [],
  guards: [],
};

/** Adds the annotations that are written on `owner` to those that it inherits. */
export function withAnnotations(
  inherited: Applied,
  annotations: readonly Annotation[],
  owner: Declared,
  holds: GuardAnswers,
): Applied {
  if (annotations.length === 0) return inherited;
  const present = [...inherited.present];
  const tags = new Set(inherited.tags);
  const extensions = new Set(inherited.extensions);
  const fixtures = [...inherited.fixtures];
  const guards = [...inherited.guards];
  let { automaticFixtures, overrides } = inherited;
  const visit = (annotation: Annotation): void => {
    const parts = partsOf(annotation);
    if (parts.guard) guards.push(annotation);
    if (parts.guard && !holds(annotation)) {
      fixtures.push(
        ...flattenAnnotations([annotation]).flatMap((each) => partsOf(each).fixtures?.map(() => undefined) ?? []),
      );
      return;
    }
    present.push({ annotation, owner });
    parts.tags?.forEach((name) => tags.add(name));
    parts.extensions?.forEach((extension) => extensions.add(extension));
    if (parts.fixtures) fixtures.push(...parts.fixtures);
    if (parts.automaticFixtures) automaticFixtures = [...new Set([...automaticFixtures, ...parts.automaticFixtures])];
    if (parts.override) overrides = withOverride(overrides, parts.override);
    parts.children?.forEach(visit);
  };
  annotations.forEach(visit);
  return { present, tags: [...tags], extensions: [...extensions], fixtures, automaticFixtures, overrides, guards };
}

export type With<M extends Member> = Extension & Required<Pick<Extension, M>>;

export function extensionsWith<M extends Member>({ applied }: Annotated, member: M): With<M>[] {
  return applied.extensions.filter((extension): extension is With<M> => extension[member] !== undefined);
}

/** The annotations that a `when` may or may not apply. */
export function guardedAnnotations({ applied }: Annotated): Annotation[] {
  return flattenAnnotations(applied.guards);
}

export function isAnnotated({ applied }: Annotated): boolean {
  return applied.present.length + applied.guards.length > 0;
}
