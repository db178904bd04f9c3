/* Work that circus does for every test even when nothing can come of it. Leaving it out pays for our handler. */
import type { Config } from '@jest/types';
import { isWorker } from './run-cache';
import type { CircusHook, CircusState } from './shapes';

export type SendMessage = (name: string, args: unknown) => unknown;

/** Jest's own `beforeEach` has nothing to do unless the config resets something. */
export function dropIdleResetHook(
  state: CircusState,
  resetHook: CircusHook | undefined,
  globalConfig: Config.GlobalConfig,
  { resetModules, clearMocks, resetMocks, restoreMocks }: Config.ProjectConfig,
): void {
  if (resetModules || clearMocks || resetMocks || restoreMocks || globalConfig.waitForUnhandledRejections) return;
  state.rootDescribeBlock.hooks = state.rootDescribeBlock.hooks.filter((hook) => hook !== resetHook);
}

/**
 * Neither Jest's own reporters nor ours listen for the start of a test, and its end only feeds the live count on a
 * terminal. A worker cannot tell whether there is one.
 */
export function withoutIdleMessages(
  send: SendMessage | undefined,
  { reporters }: Config.GlobalConfig,
  { runner }: Config.ProjectConfig,
): SendMessage | undefined {
  const deaf = ['default', 'summary', require.resolve('../entries/reporter')];
  const isIdle = /[\\/]jest-runner[\\/]/.test(runner) && reporters?.every(([name]) => deaf.includes(name));
  const idle = isWorker() || process.stdout.isTTY ? ['test-case-start'] : ['test-case-start', 'test-case-result'];
  return send && isIdle ? (name, args): unknown => idle.includes(name) || send(name, args) : send;
}
