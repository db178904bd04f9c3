import type { Extension } from '../../api/annotations/types';
import { markAbortHandled } from '../../support/errors/abort';
import { messageOf } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { endingOf } from '../results/ending';
import { extensionsWith } from '../state/applied';
import { verdictOn } from '../state/attempt';
import type { AttemptRecord } from '../state/attempt-record';
import { pathTo, type Plan } from '../state/plan';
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

/** Closes what an attempt has opened. What that throws goes to `blamed`. */
export async function closeScope(
  execution: Execution,
  blamed: Pick<AttemptRecord, 'addError'> = execution.attempt,
): Promise<void> {
  const { attempt } = execution;
  if (!attempt.scope) return;
  attempt.abortAtEnd();
  await attempt.scope.close({
    call(close, what, hasTimeout) {
      execution.enterTestCode();
      return hasTimeout ? attempt.deadline.pauseFor(close()) : callInTime(execution, what, close);
    },
    onError(error) {
      markAbortHandled(error);
      blamed.addError(error);
    },
  });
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
