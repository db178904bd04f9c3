import type { Extension } from '../../api/annotations/types';
import { scopeEnded } from '../../support/async/cancellation';
import { withinTime } from '../../support/async/time-limit';
import { messageOf } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { endingOf } from '../results/ending';
import { extensionsWith } from '../state/applied';
import { verdictOn } from '../state/attempt';
import type { AttemptRecord } from '../state/attempt-record';
import { clockOf } from '../state/clocks';
import { pathTo, type Plan } from '../state/plan';
import type { Closer } from '../state/resources';
import { fixtureTimedOut } from '../state/set-up';
import { callInTime, type Execution, recordErrors } from './execution';

type Before = 'beforeAll' | 'beforeEach' | 'beforeTestExecution';
type After = 'afterAll' | 'afterEach' | 'afterTestExecution';

function runCallback(execution: Execution, extension: Extension, member: Before | After): Promise<boolean> {
  const { attempt } = execution;
  const callback = (): unknown => extension[member]?.(contextOf(attempt.plan));
  return recordErrors(attempt, () => callInTime(execution, `${member} of ${extension.name}`, callback), extension.name);
}

/** In the order registered, up to the first that throws. Says whether all got through. */
export async function runBefore(execution: Execution, member: Before): Promise<boolean> {
  for (const extension of extensionsWith(execution.attempt.plan, member)) {
    if (!(await runCallback(execution, extension, member))) return false;
  }
  return true;
}

/** In reverse, and every one of them. */
export async function runAfter(execution: Execution, member: After): Promise<void> {
  const extensions = extensionsWith(execution.attempt.plan, member).reverse();
  for (const extension of extensions) await runCallback(execution, extension, member);
}

function closeInTime(execution: Execution, closer: Closer): Promise<unknown> {
  const [what, ms] = [`Closing ${closer.what}`, closer.fixture?.timeout];
  if (ms === undefined) return callInTime(execution, what, closer.close);
  execution.enterTestCode();
  const close = async (): Promise<unknown> => withinTime(closer.close(), ms, () => fixtureTimedOut(what, ms));
  return clockOf(execution.attempt.plan).stoppedFor(close());
}

/** Closes what an attempt has opened, last first. What that throws goes to `blamed`. */
export async function closeResources(
  execution: Execution,
  blamed: Pick<AttemptRecord, 'addError'> = execution.attempt,
): Promise<void> {
  const { resources } = execution.attempt;
  if (!resources) return;
  const { closers, fixtures } = resources;
  execution.attempt.abortAtEnd();
  // Closing one thing may open another.
  while (closers.size > 0) {
    for (const closer of [...closers].reverse()) {
      if (!closers.delete(closer)) continue;
      // Not all at the start: a fixture must go on working while those that use it are closed.
      if (closer.fixture) fixtures.get(closer.fixture)?.cancellation.abort(scopeEnded);
      await recordErrors(blamed, () => closeInTime(execution, closer));
    }
  }
  for (const { cancellation } of fixtures.values()) cancellation.abort(scopeEnded);
  resources.stores.clear();
  fixtures.clear();
}

export function hasWatchers({ applied }: Plan): boolean {
  return applied.extensions.some(({ onResult }) => onResult);
}

/** Calls each `onResult`. One that throws cannot change the result, so the summary says that it threw. */
export async function notifyWatchers(execution: Execution, error?: unknown): Promise<void> {
  const { attempt } = execution;
  const { plan } = attempt;
  const { outcome = 'disabled', reason, condition } = endingOf(attempt) ?? {};
  // As in JUnit, watchers hear nothing of the tests in a block that was disabled or whose beforeAll failed.
  const blocks = pathTo(attempt).slice(0, -1);
  if (outcome === 'deselected' || blocks.some((block) => verdictOn(block) ?? block.errors.length > 0)) return;
  const watchers = extensionsWith(plan, 'onResult');
  const result = { outcome, reason, condition, error };
  // JUnit calls them in reverse too, but only for a test that was started.
  for (const watcher of outcome === 'disabled' ? watchers : watchers.reverse()) {
    const what = `onResult of ${watcher.name}`;
    await callInTime(execution, what, () => watcher.onResult(result, contextOf(plan))).catch((thrown: unknown) =>
      plan.file.warn(`"${plan.fullName}": ${what} failed: ${messageOf(thrown)}`),
    );
  }
}
