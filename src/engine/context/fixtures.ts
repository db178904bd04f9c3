import type { Context, Fixture } from '../../api/annotations/types';
import { checkFixture, isShared } from '../../api/fixtures/fixture';
import { unlessItThrows } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { checkUse, type Instance } from '../fixtures/instance';
import { type Overrides, replacementOf } from '../fixtures/overrides';
import { sharedInstance } from '../shared/shared-value';
import type { AttemptRecord, AttemptRequest } from '../state/attempt-record';
import { hasLeaf, pathTo, type Plan } from '../state/plan';
import { noteRequest } from './idle-overrides';
import { asSetUpOf, runningAttempt, runningSetUp } from './running-attempt';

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

function hasOverrides(plan: Plan): boolean {
  return hasLeaf(plan, ({ applied }) => applied.overrides.length > 0);
}

/** Where a value comes from: an instance in this file, or one that outlives the file. */
type Provider = Pick<Instance<AttemptRequest>, 'readsSameFor' | 'valueFor'>;

type ContextMaker = (asker: Asker) => Context;

async function providerOf(
  request: AttemptRequest,
  { from, instance: user }: Asker,
  contextFor: ContextMaker,
): Promise<Provider> {
  const { fixture } = request;
  checkUse(request, user?.fixture);
  if (isShared(fixture)) return sharedInstance(fixture, request);
  const owner = ownerOf(fixture, from);
  return owner.openScope().instanceFor(request, user?.isFinished ? undefined : user, (instance, make) => {
    const setUp = (): Promise<unknown> => make(contextFor({ from: owner, instance }));
    // Async context can show in promises, so it is not switched on for a file that has no use for it.
    const isFollowed = fixture.scope !== 'test' && (runningAttempt() ?? hasOverrides(owner.plan));
    return isFollowed ? asSetUpOf(instance, setUp) : setUp();
  });
}

/** A fixture may keep `use` for later, as a factory does. It then asks on behalf of whichever test is running. */
function overridesOf({ from, instance }: Asker, runningPlan: () => Plan | undefined): Overrides {
  const isForAnother = instance?.isFinished && instance.fixture.scope !== 'test';
  const plan = isForAnother ? runningPlan() : undefined;
  return plan?.applied.overrides ?? instance?.request.reader ?? from.plan.applied.overrides;
}

export async function useFixture<Value>(
  wanted: Fixture<Value>,
  asker: Asker,
  contextFor: ContextMaker,
  runningPlan: () => Plan | undefined,
): Promise<Value> {
  checkFixture('context.use', wanted);
  const { from, instance: user } = asker;
  const askedBy = user?.request.askedBy ?? from;
  // A fixture can hand its context on, as `testContext` does, and then it is the test that waits.
  const waiting = user?.isFinished ? undefined : user;
  const { deadline } = waiting ?? runningAttempt() ?? from;
  // A `setup` may also ask by way of `getFixture` or a factory, and its value then depends on the answer just as much.
  const dependent = waiting ?? runningSetUp();
  const reader = dependent?.request.reader ?? overridesOf(asker, runningPlan);
  const under = (overrides: Overrides): Fixture => {
    const served = replacementOf(wanted, overrides, (user ?? dependent)?.fixture);
    noteRequest(wanted, served, overrides, from.plan.file);
    return served;
  };
  const find = async (): Promise<Provider> => {
    const fixture = under(reader);
    const retry = askedBy.number > 1 ? askedBy : undefined;
    const replaces = fixture === wanted ? undefined : wanted;
    const request = { fixture, replaces, key: fixture, reader, retry, host: from.plan.file, deadline, askedBy };
    return providerOf(request, asker, contextFor);
  };
  const found = find();
  // A request that was refused, as for a cycle, says nothing of what other overrides would get.
  dependent?.noteRead(
    (other) =>
      !!unlessItThrows(() => under(other.reader) === under(reader)) &&
      found.then(
        (provider) => provider.readsSameFor(other),
        () => false,
      ),
  );
  const value = found.then((provider) => provider.valueFor(deadline));
  return (waiting?.borrow(value) ?? value) as Promise<Value>;
}
