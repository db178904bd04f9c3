import type { Context, Fixture } from '../../api/annotations/types';
import { isShared } from '../../api/fixtures/fixture';
import { andThen } from '../../support/async/awaitable';
import { misuse } from '../../support/errors/misuse';
import { checkUse, type Instance } from '../fixtures/instance';
import { sharedValue } from '../shared/shared-value';
import type { AttemptRecord, AttemptRequest } from '../state/attempt-record';
import { pathTo } from '../state/plan';
import { asSharedWork, runningAttempt } from './running-attempt';

/** Whose context is asking for a fixture. */
export interface Asker {
  /** In a fixture's `setup`, this is the attempt that owns the fixture. */
  readonly from: AttemptRecord;
  /** The instance whose `setup` was given this context. */
  readonly instance?: Instance<AttemptRequest>;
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

export async function useFixture<Value>(
  fixture: Fixture<Value>,
  { from, instance: user }: Asker,
  contextFor: (asker: Asker) => Context,
): Promise<Value> {
  const { file } = from.plan;
  checkUse(fixture, user?.fixture, file);
  const askedBy = user?.request.askedBy ?? from;
  // A fixture can hand its context on, as `testContext` does, and then it is the test that waits.
  const waiting = user?.isFinished ? undefined : user;
  const { deadline } = waiting ?? runningAttempt() ?? from;
  const borrow = (value: Promise<unknown>): Promise<Value> => (waiting?.borrow(value) ?? value) as Promise<Value>;
  if (isShared(fixture)) return borrow(deadline.pauseFor(sharedValue(fixture, askedBy)));

  const owner = ownerOf(fixture, from);
  const request = { fixture, key: fixture, retry: askedBy.number > 1 ? askedBy : undefined, host: file, askedBy };
  const found = owner.openScope().instanceFor(request, waiting, (instance, make) => {
    const setUp = (): Promise<unknown> => make(contextFor({ from: owner, instance }));
    return fixture.scope === 'test' ? setUp() : asSharedWork(setUp);
  });
  return borrow(Promise.resolve(andThen(found, (instance) => instance.valueFor(deadline))));
}
