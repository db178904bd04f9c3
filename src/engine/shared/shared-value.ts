import { randomUUID } from 'node:crypto';
import type { Fixture } from '../../api/annotations/types';
import type { FixtureReference, SharedAnswer } from '../../api/test-file/run-owner';
import type { TestFile } from '../../api/test-file/test-file';
import { fromPortable } from '../../support/errors/portable';
import type { Realm } from '../../support/system/realm';
import type { Attempt } from '../state/attempt';
import { fromBytes } from './clone';
import { locate } from './locate';

const references = new WeakMap<Fixture, Promise<FixtureReference>>();
const valuesByFile = new WeakMap<TestFile, Map<string, unknown>>();
const retries = new WeakMap<Attempt, string>();

function retryOf(attempt: Attempt): string | undefined {
  if (attempt.number > 1 && !retries.has(attempt)) retries.set(attempt, randomUUID());
  return retries.get(attempt);
}

export function keyOf({ module, exportName = '' }: FixtureReference): string {
  return `${module}#${exportName}`;
}

export function valueOf(answer: SharedAnswer, { scope }: Fixture, realm?: Realm): unknown {
  if ('failure' in answer) throw fromPortable(answer.failure);
  return scope === 'run' ? fromBytes(answer.value as Uint8Array, realm) : answer.value;
}

/** The value of a run or worker fixture, for a test file. It is the same object throughout the file. */
export async function sharedValue(fixture: Fixture & { scope: 'worker' | 'run' }, askedBy: Attempt): Promise<unknown> {
  const { file } = askedBy.plan;
  const { name, scope } = fixture;
  const owner = file.runOwner(`The fixture "${name}" (scope ${scope})`);
  if (!references.has(fixture)) references.set(fixture, locate(fixture, file));
  const reference = await (references.get(fixture) as Promise<FixtureReference>);
  const key = keyOf(reference);
  const values = valuesByFile.get(file) ?? new Map<string, unknown>();
  valuesByFile.set(file, values);
  if (values.has(key)) return values.get(key);
  const answer = await owner.fixture(scope, { ...reference, name, retry: retryOf(askedBy) });
  answer.times?.forEach(file.noteFixtureTime);
  answer.warnings?.forEach(file.warnOfMisuse);
  // A concurrent test may have got its answer meanwhile.
  if (!values.has(key)) values.set(key, valueOf(answer, fixture, file.realm));
  return values.get(key);
}
