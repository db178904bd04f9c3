import type { Extension, TestResult } from '../../api/annotations/types';
import { contextOf } from '../context/context';
import { messageOf } from '../../support/errors/misuse';
import { extensionsWith } from '../state/applied';
import { call, record, type Stage } from './execution';

type Before = 'beforeAll' | 'beforeEach' | 'beforeTestExecution';
type After = 'afterAll' | 'afterEach' | 'afterTestExecution';

function runCallback(stage: Stage, extension: Extension, member: Before | After): Promise<boolean> {
  const callback = (): unknown => extension[member]?.(contextOf(stage.node));
  return record(stage.node, () => call(stage, `${member} of ${extension.name}`, callback), extension.name);
}

/** In the order registered, up to the first that throws. Says whether all got through. */
export async function runBefore(stage: Stage, member: Before): Promise<boolean> {
  for (const extension of extensionsWith(stage.node, member)) {
    if (!(await runCallback(stage, extension, member))) return false;
  }
  return true;
}

/** In reverse, and every one of them. */
export async function runAfter(stage: Stage, member: After): Promise<void> {
  for (const extension of extensionsWith(stage.node, member).reverse()) await runCallback(stage, extension, member);
}

/** Closes what the node opened, last first, and leaves it with nothing. */
export async function closeResources(stage: Stage): Promise<void> {
  const { node } = stage;
  const closers = node.resources?.closers;
  // Closing one thing may open another.
  while (closers && closers.size > 0) {
    for (const closer of [...closers].reverse()) {
      if (closers.delete(closer)) await record(node, () => call(stage, `Closing ${closer.what}`, closer.close));
    }
  }
  node.resources = undefined;
}

/** A watcher that throws cannot change the result, so the summary says that it threw. */
export async function notifyWatchers(stage: Stage, result: TestResult): Promise<void> {
  const { node } = stage;
  const watchers = extensionsWith(node, 'onResult');
  // As in JUnit, watchers unwind only around a test that was started.
  for (const watcher of result.outcome === 'disabled' ? watchers : watchers.reverse()) {
    const what = `onResult of ${watcher.name}`;
    await call(stage, what, () => watcher.onResult(result, contextOf(node))).catch((error: unknown) =>
      node.file.warn(`"${node.fullName}": ${what} failed: ${messageOf(error)}`),
    );
  }
}
