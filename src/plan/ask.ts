import type { ConditionResult } from '../annotations/types';
import type { Awaitable } from '../async/awaitable';
import { withinTime } from '../async/time-limit';
import { contextOf } from '../context/context';
import { abortOf } from '../errors/abort';
import { explain, kindOf } from '../errors/misuse';
import type { With } from '../tree/applied';
import type { TreeNode } from '../tree/node';

/** Runs the user's code while planning. Whatever goes wrong is an error that starts with `what`. */
export async function ask<T>(
  node: TreeNode,
  what: string,
  question: () => Awaitable<unknown>,
  read: (answer: unknown) => T,
): Promise<T> {
  const ms = node.file.settings.conditionTimeout;
  const late = (): Error =>
    new Error(`it timed out after ${ms} ms. If it needs longer, raise the conditionTimeout setting.`);
  try {
    return read(await withinTime(question(), ms, late));
  } catch (error) {
    throw explain(`${what} ${abortOf(error) ? 'must give an answer, and cannot use an assumption' : 'failed'}`, error);
  }
}

function readResult(answer: unknown): ConditionResult {
  const { enabled, reason = '' } = Object(answer) as Partial<Record<keyof ConditionResult, unknown>>;
  if (typeof enabled === 'boolean' && typeof reason === 'string') return answer as ConditionResult;
  const got = enabled === undefined ? kindOf(answer) : `{ enabled: ${kindOf(enabled)}, reason: ${kindOf(reason)} }`;
  throw new Error(`it gave ${got}. Return { enabled: boolean, reason?: string }.`);
}

export function askCondition(node: TreeNode, extension: With<'condition'>): Promise<ConditionResult> {
  return ask(node, `The condition ${extension.name}`, () => extension.condition(contextOf(node)), readResult);
}
