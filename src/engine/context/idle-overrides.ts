/* Overrides that do nothing, although the test that has them passes. */
import type { Override } from '../../api/annotations/annotation';
import type { Fixture } from '../../api/annotations/types';
import type { TestFile } from '../../api/test-file/test-file';
import type { Overrides } from '../fixtures/overrides';
import type { Plan } from '../state/plan';

const askedFor = new WeakSet<Override>();

function isCopyOf(copy: Fixture, { name, scope, setup }: Fixture): boolean {
  return copy.name === name && copy.scope === scope && copy.setup !== setup && String(copy.setup) === String(setup);
}

/** For each request for a fixture. A module that is loaded again makes new fixtures, which no override knows. */
export function noteRequest(wanted: Fixture, served: Fixture, overrides: Overrides, file: TestFile): void {
  for (const each of overrides) if (each.fixture === wanted || each.replacement === served) askedFor.add(each);
  const isKnown = overrides.some(({ fixture, replacement }) => fixture === wanted || replacement === wanted);
  if (isKnown || !overrides.some(({ fixture }) => isCopyOf(wanted, fixture))) return;
  file.warnOfMisuse(
    `an override of "${wanted.name}" did not apply, since a test asked for another copy of that fixture. ` +
      'Import fixtures once, and not again after jest.resetModules. If the two are meant to differ, give each a name of its own.',
  );
}

/** A case of `fixtureSource` that never asks for its fixture passes under the name of something that it has not tested. */
export function warnOfIdleCases(tests: readonly (readonly [test: Plan, hasPassed: boolean])[]): void {
  const idle = new Map<Override, Plan | undefined>();
  for (const [test, hasPassed] of tests) {
    for (const each of test.applied.overrides) {
      // A test that was skipped, or failed early, might have asked.
      if (each.isOfCase && !askedFor.has(each) && !(hasPassed && idle.has(each)))
        idle.set(each, hasPassed ? test : undefined);
    }
  }
  for (const [{ fixture, replacement }, test] of idle) {
    test?.file.warn(
      `fixtureSource: "${test.fullName}" never asked for "${fixture.name}", so it did not get "${replacement.name}" in its place. ` +
        'Inject that fixture, or one that uses it.',
    );
  }
}
