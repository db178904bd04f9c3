import { check } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { annotation, type CaseData, noteAttached } from '../annotations/annotation';
import type { Annotation, Fixture } from '../annotations/types';
import { checkFixture, isFixture } from '../fixtures/fixture';
import { caseOfValue, type Named, type Row } from './row';
import { sourceAnnotation } from './source';

type OneOf<Each> = Each | Named<Each> | Row<[Each | Named<Each>]>;
type ReplacementFor<Original> = Original extends Fixture<infer Value> ? OneOf<Fixture<Value>> : never;

function caseWith(original: Fixture, given: unknown, position: number): CaseData {
  const { args, shown, title, annotations = [] } = caseOfValue(given);
  const [replacement] = args;
  const wanted = `replacement ${position + 1} of "${original.name}" to be a fixture, or a row(...) of one fixture`;
  if (args.length !== 1) throw misuse(`fixtureSource: expected ${wanted}, but its row has ${args.length} values.`);
  check(isFixture(replacement), 'fixtureSource', wanted, replacement);
  const replaced = annotation('override', { override: { fixture: original, replacement, isOfCase: true } });
  noteAttached([replaced]);
  return { args: [], shown: shown ?? [replacement.name], title, annotations: [replaced, ...annotations] };
}

/**
 * One case for each replacement, with a fixture overridden by it. The cases have no arguments.
 * @example
 * describe('a store', [fixtureSource(store, memoryStore, row(postgresStore).with(tag('db')))], () => {});
 */
export function fixtureSource<Original extends Fixture>(
  fixture: Original,
  ...replacements: ReplacementFor<Original>[]
): Annotation<[]> {
  const name = 'fixtureSource';
  checkFixture(name, fixture);
  if (replacements.length === 0) throw misuse(`${name}: expected at least one replacement after "${fixture.name}".`);
  const listed = replacements.map((each, position) => caseWith(fixture, each, position));
  return sourceAnnotation({ name, givesOnly: 'overrides', listed, rows: () => listed });
}
