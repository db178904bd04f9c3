import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { join } from 'node:path';
import { sayNow } from '../../../engine/results/say-now';
import { withCauses } from '../../../support/errors/causes';
import { fromPortable, type PortableError } from '../../../support/errors/portable';
import { firstLine } from '../../../support/text/lines';
import { type RunFailure, sendRunFailures } from '../verdict/run-failures';

/** Tells Jest of an event, as a runner does. */
export type Emit = (name: string, event: unknown[]) => unknown;

export function asRunFailure(error: PortableError): RunFailure {
  return { text: withCauses(error.stack.replace(/^Error: /, ''), fromPortable(error)) };
}

/** What fails a run and belongs to no file, such as a shared fixture that does not close. */
export class OwnFailures {
  /** Those that no reporter of ours has taken. */
  private readonly untaken: RunFailure[] = [];

  constructor(private readonly globalConfig: Config.GlobalConfig) {}

  add(failures: readonly RunFailure[]): void {
    if (!sendRunFailures(this.globalConfig, failures)) this.untaken.push(...failures);
  }

  /** For a run that fails anyway, and takes no more results. */
  print(): void {
    for (const { text } of this.untaken.splice(0)) sayNow(text);
  }

  /** Without our reporter, only a file can fail the run, so one is made up. `model` is any real one. */
  async failStandIn(model: Test, emit: Emit): Promise<void> {
    const texts = this.untaken.splice(0).map(({ text }) => text);
    if (texts.length === 0) return;
    const standIn = { context: model.context, path: join(this.globalConfig.rootDir, 'jest-jupiter') };
    await emit('test-file-start', [standIn]);
    await emit('test-file-failure', [standIn, { message: texts.map(firstLine).join('\n'), stack: texts.join('\n\n') }]);
  }
}
