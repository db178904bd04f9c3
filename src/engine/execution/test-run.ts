import type { Extension } from '../../api/annotations/types';
import { contextOf } from '../context/context';
import { abortOf } from '../../support/errors/abort';
import { extensionsWith } from '../state/applied';
import type { TreeNode } from '../state/plan';
import { closeResources, runAfter, runBefore } from './callbacks';
import { isMisconduct, runStep } from './intercept';
import { call, record, type Stage, type Step } from './execution';

/** Jest's side of one attempt at a test. */
export interface Attempt {
  /** Set when the test must fail; a string says why. */
  readonly expectedToFail: boolean | string;
  readonly beforeEach: readonly Step[];
  readonly afterEach: readonly Step[];
  /** Does what Jest does before any hook, such as resetting mocks. */
  prepare(): void;
  body(injected: readonly unknown[]): Step;
  /** Called where the body would start, even if something before it has failed. */
  bodyIsDue(): Promise<void>;
  /** Called once the body and its handlers are through. */
  bodyFinished(): Promise<void>;
  /** Adds the failures that Jest gathers on the side, such as unmet `expect.assertions`. */
  gatherErrors(): void;
  /** Forgets a failed attempt before the next one. */
  discard(): Promise<void>;
}

const AT_RUN_TIME: readonly (keyof Extension)[] = [
  'beforeEach',
  'beforeTestExecution',
  'afterTestExecution',
  'afterEach',
  'aroundTest',
  'aroundHook',
  'handleTestError',
  'handleHookError',
  'shouldRetry',
];

/** Whether a test has anything that Jest's own way of running it has no place for. */
export function needsOwnRun({ applied, options }: TreeNode): boolean {
  if (applied.fixtures.length > 0 || options.expectedToFail) return true;
  return applied.extensions.some((extension) => AT_RUN_TIME.some((member) => extension[member]));
}

async function injectedValues(stage: Stage): Promise<unknown[]> {
  const { use } = contextOf(stage.node);
  const values: unknown[] = [];
  for (const fixture of stage.node.applied.fixtures) {
    values.push(fixture && (await call(stage, `The setup of the fixture "${fixture.name}"`, () => use(fixture))));
  }
  return values;
}

async function runBody(stage: Stage, attempt: Attempt): Promise<void> {
  const run = runStep(stage, 'Test', attempt.body(await injectedValues(stage)));
  const { expectedToFail } = attempt;
  if (!expectedToFail) return run;
  const why = expectedToFail === true ? '' : ` (${expectedToFail})`;
  return run.then(
    () =>
      Promise.reject(
        new Error(`This test is expected to fail${why}, but it passed. Remove expectedToFail or .failing.`),
      ),
    (error: unknown) => (abortOf(error) || isMisconduct(error) ? Promise.reject(error) : undefined),
  );
}

async function runBetweenCallbacks(stage: Stage, attempt: Attempt): Promise<void> {
  const runHook = (hook: Step): Promise<boolean> => record(stage.node, () => runStep(stage, 'Hook', hook));
  let ready = true;
  for (const hook of attempt.beforeEach) ready &&= await runHook(hook);
  await attempt.bodyIsDue();
  if (ready) {
    if (await runBefore(stage, 'beforeTestExecution')) {
      await record(stage.node, () => runBody(stage, attempt));
      await attempt.bodyFinished();
    }
    await runAfter(stage, 'afterTestExecution');
  }
  for (const hook of attempt.afterEach) await runHook(hook);
}

async function wantsRetry(stage: Stage): Promise<boolean> {
  const { node } = stage;
  const context = contextOf(node);
  if (node.errors.every(abortOf)) return false;
  let wanted = false;
  for (const extension of extensionsWith(node, 'shouldRetry').reverse()) {
    // No time limit: this is where a retry waits out its delay.
    const question = (): unknown => extension.shouldRetry(context.error, context);
    await record(node, async () => (wanted = (await call(stage, 'shouldRetry', question, Infinity)) === true));
    if (wanted) break;
  }
  return wanted;
}

/** Runs a test in JUnit's order, again for as long as an extension asks. The last attempt's errors stay on the node. */
export async function runTest(stage: Stage, nextAttempt: () => Attempt): Promise<void> {
  for (;;) {
    const attempt = nextAttempt();

    attempt.prepare();
    if (await runBefore(stage, 'beforeEach')) await runBetweenCallbacks(stage, attempt);
    else await attempt.bodyIsDue();
    attempt.gatherErrors();
    await runAfter(stage, 'afterEach');
    await closeResources(stage);
    if (!(await wantsRetry(stage))) return;
    await attempt.discard();
    stage.node.startNextAttempt();
  }
}
