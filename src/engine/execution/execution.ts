import { AsyncLocalStorage } from 'node:async_hooks';
import { withinTime } from '../../support/async/time-limit';
import { heedAbort, ASSUMPTION } from '../../support/errors/abort';
import type { TreeNode } from '../state/plan';

/** Where the callbacks of one test or block run. */
export interface Stage {
  readonly node: TreeNode;
  /** Milliseconds that one callback may take. */
  readonly timeout: number;
  /** Tells Jest that the user's code is about to run. */
  enter(): void;
}

/** A function of the user's: a test's body or a hook. */
export interface Step {
  readonly timeout: number;
  /** Rejects when the function fails or runs out of time. */
  run(): Promise<void>;
}

/** The test that the running code belongs to. */
export const runningTest = new AsyncLocalStorage<TreeNode>();

/** Runs one callback of an extension or fixture, which fails if it hangs. */
export async function call<T>(
  stage: Stage,
  what: string,
  callback: () => T,
  ms: number = stage.timeout,
): Promise<Awaited<T>> {
  stage.enter();
  const fix = 'Check that it settles, or raise the limit with jest.setTimeout.';
  return (await withinTime(callback(), ms, () => new Error(`${what} timed out after ${ms} ms. ${fix}`))) as Awaited<T>;
}

/** Records what `work` throws, and says whether it got through. An abort is put down to `author`. */
export async function record(node: TreeNode, work: () => Promise<unknown>, author?: string): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    const abort = heedAbort(error);
    if (author !== undefined && abort?.condition === ASSUMPTION) abort.condition = author;
    node.addError(error);
    return false;
  }
}
