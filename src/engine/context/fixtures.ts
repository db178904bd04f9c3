import type { Context, Fixture } from '../../api/annotations/types';
import { checkFixture, SCOPES } from '../../api/fixtures/fixture';
import { misuse } from '../../support/errors/misuse';
import type { AttemptRecord } from '../state/attempt-record';
import { pathTo } from '../state/plan';
import { disposerOf, type Resources, type SetUp } from '../state/resources';
import { asSharedWork } from './running-attempt';

/** Who is asking for a fixture. */
export interface FixtureRequest {
  /** The attempt whose context was asked. In a fixture's `setup`, that is the attempt that owns the fixture. */
  readonly from: AttemptRecord;
  /** The attempt that set off this chain of fixtures. */
  readonly askedBy: AttemptRecord;
  /** The fixtures whose `setup` is waiting for this one, outermost first. */
  readonly waiting: readonly Fixture[];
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

function checkUse(wanted: Fixture, waiting: readonly Fixture[]): void {
  if (waiting.includes(wanted)) {
    const cycle = [...waiting.slice(waiting.indexOf(wanted)), wanted].map(({ name }) => name).join(' → ');
    throw misuse(`These fixtures use each other in a cycle: ${cycle}. Move what they share into a third one.`);
  }
  const user = waiting.at(-1);
  if (!user || SCOPES.indexOf(user.scope) <= SCOPES.indexOf(wanted.scope)) return;
  throw misuse(
    `The fixture "${user.name}" (scope ${user.scope}) cannot use "${wanted.name}" (scope ${wanted.scope}), ` +
      'which closes sooner. Give them the same scope.',
  );
}

/** A set-up that failed fails each test that shares it, at no further cost. Only a retry gets another. */
function shouldRetrySetUp(setUp: SetUp, askedBy: AttemptRecord): boolean {
  return setUp.hasFailed && askedBy.number > 1 && setUp.askedBy !== askedBy;
}

/** What a failed set-up had opened or stored, such as a port or a rejected promise, would be in the way of the next. */
async function closeFailedSetUp(fixture: Fixture, { closers, stores }: Resources): Promise<void> {
  for (const store of stores.values()) {
    for (const [key, stored] of store) if (stored.fixture === fixture) store.delete(key);
  }
  for (const closer of [...closers].reverse()) {
    if (closer.fixture === fixture && closers.delete(closer)) await closer.close();
  }
}

export async function useFixture<Value>(
  fixture: Fixture<Value>,
  { from, askedBy, waiting }: FixtureRequest,
  contextFor: (request: FixtureRequest) => Context,
): Promise<Value> {
  checkFixture('context.use', fixture);
  checkUse(fixture, waiting);
  const owner = ownerOf(fixture, from);
  const resources = owner.openResources();
  const earlier = resources.fixtures.get(fixture);
  if (earlier && !shouldRetrySetUp(earlier, askedBy)) return earlier.value as Promise<Value>;

  const setUp = async (): Promise<Value> => {
    if (earlier) await closeFailedSetUp(fixture, resources);
    const made = await fixture.setup(contextFor({ from: owner, askedBy, waiting: [...waiting, fixture] }));
    const close = disposerOf(made, owner.plan.file.realm);
    if (close) resources.addCloser({ what: `the fixture "${fixture.name}"`, fixture, close });
    return made;
  };
  const value = fixture.scope === 'test' ? setUp() : asSharedWork(setUp);
  resources.addSetUp({ fixture, value, askedBy, hasFailed: false });
  return value;
}
