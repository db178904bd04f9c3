/* Jest has no place for a failure that belongs to no file, so our runner hands it to our reporter. */
import type { Config } from '@jest/types';

export interface RunFailure {
  /** Its first line says what failed. A stack may follow. */
  readonly text: string;
  /** Whether it cost some files their results. */
  readonly lostFiles?: boolean;
}

/** Jest gives the runners and the reporters of one run the very same config. */
const inboxes = new WeakMap<Config.GlobalConfig, RunFailure[]>();

/** For the reporter. The list grows as the run goes on. */
export function receiveRunFailures(globalConfig: Config.GlobalConfig): readonly RunFailure[] {
  const inbox = inboxes.get(globalConfig) ?? [];
  inboxes.set(globalConfig, inbox);
  return inbox;
}

/** Says whether a reporter of ours has taken them. */
export function sendRunFailures(globalConfig: Config.GlobalConfig, failures: readonly RunFailure[]): boolean {
  return inboxes.get(globalConfig)?.push(...failures) !== undefined;
}
