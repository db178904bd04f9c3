import type { Context, Fixture } from '../../api/annotations/types';
import { checkFixture, isShared } from '../../api/fixtures/fixture';
import { refuseFalsePromise, setupSlip } from '../../api/fixtures/setup-value';
import { scopeEnded } from '../../support/async/cancellation';
import { misuse } from '../../support/errors/misuse';
import { sharedValue } from '../sharing/shared-value';
import type { Attempt } from '../state/attempt';
import type { AttemptRecord } from '../state/attempt-record';
import { clockOf } from '../state/clocks';
import { pathTo } from '../state/plan';
import { disposerOf, type Resources } from '../state/resources';
import { checkScopes, SetUp } from '../state/set-up';
import { asSharedWork, runningAttempt } from './running-attempt';

/** Who is asking for a fixture. */
export interface FixtureRequest {
  /** The attempt whose context was asked. In a fixture's `setup`, that is the attempt that owns the fixture. */
  readonly from: AttemptRecord;
  /** The set-up that was given this context. */
  readonly setUp?: SetUp<Attempt>;
}

/** The attempt that a fixture's value lives as long as. */
function ownerOf({ name, scope }: Fixture, from: AttemptRecord): AttemptRecord {
  if (scope === 'test') {
    if (from.plan.kind === 'test') return from;
    throw misuse(`The fixture "${name}" has scope test, but no test is running. Give it scope 'suite' or 'file'.`);
  }
  const path = pathTo(from);
  // A parameterized test or block only groups its cases.
  const isBlock = ({ plan }: AttemptRecord): boolean => plan.declared.kind !== 'test' && !plan.parameterized;
  return (scope === 'file' ? path[0] : path.findLast(isBlock)) as AttemptRecord;
}

/** A set-up that failed fails each test that shares it, at no further cost. Only a retry gets another. */
function shouldRetrySetUp(setUp: SetUp<Attempt>, askedBy: Attempt): boolean {
  return setUp.hasFailed && askedBy.number > 1 && setUp.askedBy !== askedBy;
}

/** What a failed set-up had opened or stored, such as a port or a rejected promise, would be in the way of the next. */
async function closeFailedSetUp({ fixture, cancellation }: SetUp, { closers, stores }: Resources): Promise<void> {
  cancellation.abort(scopeEnded);
  for (const store of stores.values()) {
    for (const [key, stored] of store) if (stored.fixture === fixture) store.delete(key);
  }
  for (const closer of [...closers].reverse()) {
    if (closer.fixture === fixture && closers.delete(closer)) await closer.close();
  }
}

function startSetUp(setUp: SetUp<Attempt>, owner: AttemptRecord, context: Context): void {
  const { fixture } = setUp;
  const resources = owner.openResources();
  const earlier = resources.fixtures.get(fixture);
  const run = async (): Promise<unknown> => {
    if (earlier) await closeFailedSetUp(earlier, resources);
    const made = await refuseFalsePromise(fixture.setup(context), fixture);
    const close = disposerOf(made, owner.plan.file.realm);
    if (close) resources.addCloser({ what: `the fixture "${fixture.name}"`, fixture, close });
    return made;
  };
  resources.startSetUp(setUp, () => (fixture.scope === 'test' ? run() : asSharedWork(run)));
}

export async function useFixture<Value>(
  fixture: Fixture<Value>,
  { from, setUp: user }: FixtureRequest,
  contextFor: (request: FixtureRequest) => Context,
): Promise<Value> {
  checkFixture('context.use', fixture);
  const slip = setupSlip(fixture);
  if (slip) from.plan.file.noteSlip(slip);
  if (user) checkScopes(user.fixture, fixture);
  const askedBy = user?.askedBy ?? from;
  // A fixture can hand its context on, as `testContext` does, and then it is the test that waits.
  const waiting = user?.isFinished ? undefined : user;
  const clock = waiting?.clock ?? clockOf((runningAttempt() ?? from).plan);
  const waitFor = (value: Promise<unknown>): Promise<Value> => (waiting?.waitFor(value) ?? value) as Promise<Value>;
  if (isShared(fixture)) return waitFor(clock.stoppedFor(sharedValue(fixture, askedBy)));

  const owner = ownerOf(fixture, from);
  const earlier = owner.openResources().fixtures.get(fixture);
  const setUp = earlier && !shouldRetrySetUp(earlier, askedBy) ? earlier : new SetUp(fixture, askedBy);
  waiting?.noteUseOf(setUp);
  if (setUp !== earlier) startSetUp(setUp, owner, contextFor({ from: owner, setUp }));
  return waitFor(setUp.valueFor(clock));
}
