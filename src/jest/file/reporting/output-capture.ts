import { KeptOutput, outputLimit } from '../../../engine/results/output';
import type { FileOutput, OutputChunk } from '../../../engine/results/types';
import type { CircusTest } from '../../internals/circus/shapes';
import { bypassesJest, tapConsole, unmute } from '../../internals/console-tap';
import type { JestFile } from '../jest-file';

/** Sorts one file's console output by the test that printed it. */
export class OutputCapture {
  private readonly untap = tapConsole((message) => this.add(message));
  private isStopped = false;
  /** What no test printed is under `undefined`. */
  private readonly kept = new Map<CircusTest | undefined, KeptOutput>();

  constructor(
    private readonly file: JestFile,
    isSilent: boolean,
  ) {
    const replaced = isSilent ? unmute(file.sandbox['console'] as object, (message) => this.add(message)) : [];
    if (replaced.length === 0) return;
    const methods = replaced.map((name) => `console.${name}`).join(', ');
    file.warnings.add(
      `under --silent, captureOutput misses ${methods}, which setupFiles replaced. Move that to setupFilesAfterEnv.`,
    );
  }

  stop(): void {
    this.isStopped = true;
    this.untap();
  }

  warnIfBypassed(): void {
    if (!bypassesJest(this.file.sandbox['console'])) return;
    this.file.warnings.add(
      "captureOutput misses this file's output, since Node's console was put in the place of Jest's. Leave the global console as it is.",
    );
  }

  finish(): FileOutput | undefined {
    if (this.kept.size === 0) return undefined;
    const [redact, limit] = [this.file.secrets.redactor(), outputLimit(this.kept.size)];
    const ofTests: Record<number, OutputChunk[]> = {};
    for (const [position, test] of this.file.tests.entries()) {
      const output = this.kept.get(test);
      if (output) ofTests[position] = output.finish(redact, limit);
    }
    return { ofTests, outsideTests: this.kept.get(undefined)?.finish(redact, limit) };
  }

  private add(message: OutputChunk): void {
    if (this.isStopped) return;
    this.file.secrets.rememberCurrentSecrets();
    const { test, attempt = 1 } = this.file.run?.runningTestAttempt() ?? {};
    if (!this.kept.has(test)) this.kept.set(test, new KeptOutput());
    this.kept.get(test)?.add(attempt > 1 ? { ...message, attempt } : message);
  }
}
