import { misuse } from '../../support/errors/misuse';
import type { Context } from '../annotations/types';
import { requireRunner } from '../test-file/runner';

const WHERE_TO_ASK = 'Call it in a test, beforeEach or afterEach.';

/**
 * The context of the running test, in any test or each-hook, annotated or not.
 * @example
 * afterEach(() => currentTest().error && currentTest().attach('server.log', server.log));
 */
export function currentTest(): Context {
  const context = requireRunner('currentTest', WHERE_TO_ASK).currentTest();
  if (!context) throw misuse(`currentTest: no test is running. ${WHERE_TO_ASK}`);
  return context;
}
