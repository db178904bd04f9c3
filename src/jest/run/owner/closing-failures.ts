/* A fixture that fails to close must fail the run, and Jest has no place for an error that belongs to no file. */
import type { Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { sayNow } from '../../../engine/results/say-now';
import type { WithNotes } from '../../../engine/results/types';
import { withCauses } from '../../../support/errors/causes';
import { fromPortable, type PortableError } from '../../../support/errors/portable';
import { runningJest } from '../../running-jest';

type Failure = NonNullable<TestResult['testExecError']>;

const WHY_HERE = 'Shared fixtures are closed after the last file, which was this one.';

function textOf(failures: readonly PortableError[]): string {
  return failures.map((failure) => withCauses(failure.stack, fromPortable(failure))).join('\n\n');
}

/** `earlier` is the failure that the file has already. */
export function asFileFailure(failures: readonly PortableError[], earlier?: Failure): Failure {
  const before = earlier && `${earlier.stack || earlier.message}\n\n`;
  return { message: WHY_HERE, stack: `${before ?? ''}${WHY_HERE}\n\n${textOf(failures)}` };
}

/** Fails the file and none of its tests, as an error in `afterAll` does. So Jest's own reports show it, and ours. */
export function failResult(
  [{ context, path }, result]: readonly [Test, TestResult & WithNotes],
  failures: readonly PortableError[],
  globalConfig: Config.GlobalConfig,
): void {
  type Messages = { formatExecError(error: Error, ...where: unknown[]): string };
  const { formatExecError } = runningJest(context.config.rootDir).fromCircus('jest-message-util') as Messages;
  const printed = failures.map((failure) => formatExecError(fromPortable(failure), context.config, globalConfig, path));
  result.failureMessage = [result.failureMessage, ...printed, `  ${WHY_HERE}\n`].filter(Boolean).join('\n');
  result.testExecError = asFileFailure(failures, result.testExecError);
  result.skipped = false;
  if (result.jupiter) result.jupiter = { ...result.jupiter, fileError: result.testExecError.stack ?? undefined };
}

/** For when every result has been passed on. Jest ignores what an interrupted run throws, so there it is printed. */
export function throwOrPrint(failures: readonly PortableError[], isInterrupted: boolean): void {
  if (failures.length === 0) return;
  if (isInterrupted) return sayNow(textOf(failures));
  throw Object.assign(new Error(failures[0]?.message), { stack: textOf(failures) });
}
