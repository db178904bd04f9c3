/* For what cannot wait for the summary, or may never get there, as when a run is stuck or interrupted. */
import { writeSync } from 'node:fs';
import type { Settings } from '../../settings/types';
import { unlessItThrows } from '../../support/errors/checks';
import { unmocked } from '../../support/loading/unmocked';
import { redactor, secretsOfRun } from './secrets';

/** For text that belongs to no file. */
export function withoutSecrets(text: string, settings?: Settings): string {
  return redactor(secretsOfRun(settings), { names: [], files: [] })(text);
}

function lineOf(message: string, settings?: Settings): string {
  return `jest-jupiter: ${withoutSecrets(message, settings)}\n`;
}

export function sayNow(message: string, settings?: Settings): void {
  process.stderr.write(lineOf(message, settings));
}

/** Jest's reporter holds back what is written to the stream, and that is lost when a signal ends the process. */
export function sayBeforeExit(message: string): void {
  // The terminal, or the main process, may have gone.
  unlessItThrows(() => unmocked(() => writeSync(2, `\n${lineOf(message)}`)));
}
