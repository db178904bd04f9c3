import { isThenable } from '../../support/async/awaitable';
import { abortError } from '../../support/errors/abort';
import { checkFunction, checkText } from '../../support/errors/checks';
import { kindOf, misuse } from '../../support/errors/misuse';
import { activeRunner, isSetupWithoutFile, requireRunner } from '../test-file/runner';

/** A promise or a function is always truthy, so the assumption would hold whatever it meant. */
function truthOf(caller: string, value: unknown): boolean {
  if (typeof value !== 'function' && !isThenable(value)) return Boolean(value);
  throw misuse(
    `${caller}: expected a value, but got ${kindOf(value)}. ${isThenable(value) ? 'Await' : 'Call'} it first.`,
  );
}

function stop(caller: string, reason: string): never {
  checkText(caller, 'a reason', reason);
  if (isSetupWithoutFile()) throw abortError(reason, Error);
  const runner = requireRunner(caller, 'Call it in a test, a hook or the setup of a fixture.');
  const error = abortError(reason, runner.file.realm.Error);
  runner.noteAbort(error);
  if (!runner.started)
    error.stack = error.stack?.replace('\n', '\nOutside a test, hook or source, use a condition such as enabledIf.\n');
  throw error;
}

/** Ends the test as skipped, with a reason. In `beforeAll`, it skips the block's tests. Clean-up still runs. */
export function abort(reason: string): never {
  return stop('abort', reason);
}

/**
 * Ends the test as skipped unless `value` is truthy.
 * @example
 * assumeTrue(await printer.isOnline(), 'the printer is offline');
 */
export function assumeTrue(value: unknown, reason: string = 'an assumption is not true'): asserts value {
  if (!truthOf('assumeTrue', value)) stop('assumeTrue', reason);
}

/** Ends the test as skipped if `value` is truthy. */
export function assumeFalse(value: unknown, reason: string = 'an assumption is not false'): void {
  if (truthOf('assumeFalse', value)) stop('assumeFalse', reason);
}

/** Runs `fn` only if `value` is truthy, and returns what it returns. Either way, the test goes on. */
export function assumingThat<Result>(value: unknown, fn: () => Result): Result | undefined {
  checkFunction('assumingThat', 'a function to run', fn);
  if (truthOf('assumingThat', value)) return fn();
  activeRunner()?.noteSkippedPart();
  return undefined;
}
