/* A class that only inherits its tests may have no decorator at all, so only its text can show that it lacks `@Suite`. */
import { type ClassDefinition, type SourceText, writtenAs } from './source-text';

/** What the decorators have seen in one test file, by the names of the classes. */
export interface ClassNames {
  readonly suites: Set<string>;
  /** Those that a suite extends. */
  readonly bases: Set<string>;
  readonly withTests: Set<string>;
}

/** The classes of a file that have tests, but neither `@Suite` nor a subclass with it. */
export function forgottenClasses(source: SourceText, names: ClassNames): ClassDefinition[] {
  const baseOf = new Map(source.classes.map(({ className, base }) => [className, base]));
  const basesOf = ({ base }: ClassDefinition): Set<string> => {
    const bases = new Set<string>();
    for (let each = base; each !== undefined && !bases.has(each); each = baseOf.get(each)) bases.add(each);
    return bases;
  };
  // Such a class may be in code that did not run, and its bases with it.
  const written = source.classes.filter((each) => source.lineOfDecorator(each, writtenAs('Suite')));
  const bases = new Set([...names.bases, ...written.flatMap((each) => [...basesOf(each)])]);
  const isSuite = (definition: ClassDefinition): boolean =>
    written.includes(definition) ||
    (names.suites.has(definition.className) && !written.some(({ className }) => className === definition.className));
  return source.classes.filter(
    (each) =>
      !isSuite(each) &&
      !bases.has(each.className) &&
      [each.className, ...basesOf(each)].some((name) => names.withTests.has(name)),
  );
}
