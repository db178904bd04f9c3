import { randomUUID } from 'node:crypto';
import type { Fixture } from '../../api/annotations/types';
import { isShared } from '../../api/fixtures/fixture';
import type { FixtureReference, RunOwner, SharedAnswer, SharedRequest, SharedUse } from '../../api/test-file/run-owner';
import type { TestFile } from '../../api/test-file/test-file';
import type { Deadline } from '../../support/async/deadline';
import { unlessItThrows } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { fromPortable } from '../../support/errors/portable';
import { lazy } from '../../support/loading/lazy';
import type { Realm } from '../../support/system/realm';
import { type Overrides, replacementOf } from '../fixtures/overrides';
import type { Attempt } from '../state/attempt';
import { fromBytes } from './clone';
import { locate } from './locate';

type SharedFixture = Fixture & { scope: 'worker' | 'run' };

interface FileRequest {
  readonly askedBy: Attempt;
  readonly reader: Overrides;
  readonly deadline: Deadline;
}

interface Received {
  readonly uses: readonly SharedUse[];
  /** Throws if the `setup` failed. */
  value(): readonly [unknown];
}

const references = new WeakMap<Fixture, Promise<FixtureReference>>();
const receivedByFile = new WeakMap<TestFile, Map<string, Received>>();
const retries = new WeakMap<Attempt, string>();

function retryOf(attempt: Attempt): string | undefined {
  if (attempt.number > 1 && !retries.has(attempt)) retries.set(attempt, randomUUID());
  return retries.get(attempt);
}

export function keyOf({ module, exportName = '' }: FixtureReference): string {
  return `${module}#${exportName}`;
}

export function valueOf(answer: SharedAnswer, { scope }: Pick<Fixture, 'scope'>, realm?: Realm): unknown {
  if ('failure' in answer) throw fromPortable(answer.failure);
  return scope === 'run' ? fromBytes(answer.value as Uint8Array, realm) : answer.value;
}

function referenceOf(fixture: Fixture, file: TestFile): Promise<FixtureReference> {
  if (!references.has(fixture)) references.set(fixture, locate(fixture, file));
  return references.get(fixture) as Promise<FixtureReference>;
}

/** Asks the worker or the run, and passes on to the file what it is the first to hear. */
export async function askOwner(
  owner: RunOwner,
  file: TestFile,
  scope: 'worker' | 'run',
  request: SharedRequest,
): Promise<SharedAnswer> {
  const answer = await owner.fixture(scope, request);
  answer.times?.forEach(file.noteFixtureTime);
  answer.warnings?.forEach(file.warnOfMisuse);
  return answer;
}

async function receive(fixture: SharedFixture, askedBy: Attempt): Promise<Received> {
  const { file } = askedBy.plan;
  const owner = file.runOwner(`The fixture "${fixture.name}" (scope ${fixture.scope})`, askedBy.plan.concurrent);
  const reference = await referenceOf(fixture, file);
  const key = keyOf(reference);
  const received = receivedByFile.get(file) ?? new Map<string, Received>();
  receivedByFile.set(file, received);
  if (received.has(key)) return received.get(key) as Received;
  const answer = await askOwner(owner, file, fixture.scope, {
    ...reference,
    name: fixture.name,
    retry: retryOf(askedBy),
  });
  const made = { uses: answer.uses ?? [], value: lazy(() => [valueOf(answer, fixture, file.realm)] as const) };
  // A concurrent test may have got its answer meanwhile.
  if (!received.has(key) && !('failure' in answer)) received.set(key, made);
  return received.get(key) ?? made;
}

/** The first of these uses that the overrides would change. */
async function overriddenUse(
  uses: readonly SharedUse[],
  overrides: Overrides,
  file: TestFile,
): Promise<{ readonly userName: string; readonly used: Fixture } | undefined> {
  const involved = overrides.flatMap(({ fixture, replacement }) => [fixture, replacement]);
  const byKey = new Map<string, Fixture>();
  for (const each of uses.length > 0 ? involved.filter(isShared) : []) {
    // One that cannot be located is of no use to a shared fixture either.
    await referenceOf(each, file).then(
      (reference) => byKey.set(keyOf(reference), each),
      () => undefined,
    );
  }
  for (const { user, userName, used: key } of uses) {
    const used = byKey.get(key);
    if (used && unlessItThrows(() => replacementOf(used, overrides, byKey.get(user))) !== used)
      return { userName, used };
  }
  return undefined;
}

/** A run or worker fixture, as a test file sees it. Its value is the same object throughout the file. */
export async function sharedInstance(
  fixture: SharedFixture,
  { askedBy, reader, deadline }: FileRequest,
): Promise<{ readsSameFor(other: FileRequest): Promise<boolean>; valueFor(): Promise<unknown> }> {
  const { file } = askedBy.plan;
  const { uses, value } = await deadline.pauseFor(receive(fixture, askedBy));
  const overridden = await overriddenUse(uses, reader, file);
  if (overridden) {
    const { name, scope } = fixture;
    const way = overridden.userName === name ? '' : ` through "${overridden.userName}"`;
    throw misuse(
      `The fixture "${name}" (scope ${scope}) uses "${overridden.used.name}"${way}, which is overridden here. ` +
        `It outlives the file, so it cannot see an override. Override "${name}" too, or give it scope 'file'.`,
    );
  }
  return {
    readsSameFor: async (other) => !(await overriddenUse(uses, other.reader, file)),
    valueFor: async () => value()[0],
  };
}
