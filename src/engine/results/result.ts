import { WHOLE_RUN } from '../../api/controls/locks';
import { isShared } from '../../api/fixtures/fixture';
import { isIsolating, locksOver, merged } from '../sharing/claims';
import { type Attempt, attemptsBefore, type Published } from '../state/attempt';
import { pathTo } from '../state/plan';
import { endingOf, failureText, PASSED } from './ending';
import type { JupiterResult } from './types';

/** What an earlier attempt reported is dropped. What it attached is evidence, and is kept under its number. */
function attachmentsOf(attempt: Attempt): Published['attachments'] {
  const earlier = attemptsBefore(attempt).flatMap(({ number, published }) =>
    (published?.attachments ?? []).map(({ name, base64 }) => ({
      name: /^attempt-\d+-/.test(name) ? name : `attempt-${number}-${name}`,
      base64,
    })),
  );
  return [...earlier, ...(attempt.published?.attachments ?? [])];
}

function addSharing(result: JupiterResult, attempt: Attempt): void {
  const locks = merged(locksOver(attempt.plan));
  const named = locks.filter(({ name }) => name !== WHOLE_RUN);
  if (named.length > 0) result.locks = named.map((lock) => ({ ...lock }));
  if (isIsolating(locks)) result.isolated = true;
  const waits = [...attemptsBefore(attempt), attempt].flatMap(({ lockWait }) => lockWait ?? []);
  if (waits.length > 0) result.lockWait = Math.round(waits.reduce((sum, ms) => sum + ms));
  const shared = [...new Set(attempt.plan.applied.fixtures)].flatMap((fixture) =>
    fixture && isShared(fixture) ? { name: fixture.name, scope: fixture.scope } : [],
  );
  if (shared.length > 0) result.sharedFixtures = shared;
}

/** Step 4: a test's result, from its last attempt. Under `jest-jupiter plan`, a test that would run has passed. */
export function resultOf(attempt: Attempt): JupiterResult {
  const { applied, options, declared, parameterized } = attempt.plan;
  const { outcome, reason: why, condition } = endingOf(attempt) ?? PASSED;
  const result: JupiterResult = { outcome, tags: [...applied.tags] };
  const reason = why ?? (typeof options.expectedToFail === 'string' ? options.expectedToFail : undefined);
  if (reason !== undefined) result.reason = reason;
  if (condition !== undefined) result.condition = condition;
  if (declared.data || parameterized) result.parameterized = declared.data ? 'case' : 'unexpanded';

  const failedAttempts = attemptsBefore(attempt).flatMap((each) => failureText(each) ?? []);
  if (failedAttempts.length > 0) result.failedAttempts = failedAttempts;
  if (failedAttempts.length > 0 && outcome === 'passed') result.flaky = true;
  if (attempt.properties) result.properties = attempt.properties;
  addSharing(result, attempt);

  // What a block reports or attaches belongs to each of its tests.
  for (const level of pathTo(attempt).filter(({ published, previous }) => published ?? previous)) {
    const [entries, attachments] = [level.published?.entries ?? [], attachmentsOf(level)];
    if (entries.length > 0) result.entries = [...(result.entries ?? []), ...entries];
    if (attachments.length > 0) result.attachments = [...(result.attachments ?? []), ...attachments];
  }
  return result;
}
