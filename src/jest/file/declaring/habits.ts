/* Adds a line of advice to the error of a file that was written for Vitest or Playwright, or for our `test` without importing it. */
import { isError } from '../../../support/errors/stack';

function writeList(annotations: string): string {
  return `Write test(name, [${annotations}], fn), with test from 'jest-jupiter'.`;
}

/** The members are not added to our `test`, since a shared helper may look for them to tell Vitest from Jest. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/\.skipIf is not a function/, writeList('disabledIf(!!condition)')],
  [/\.runIf is not a function/, writeList('enabledIf(!!condition)')],
  [/(?:test|\bit|describe|concurrent)\)?\.for is not a function/i, writeList('valueSource(...rows)')],
  [
    /(?:test|\bit|\bbase)\)?\.extend is not a function/i,
    `Define each with fixture({ name, setup }). ${writeList('inject(...fixtures)')}`,
  ],
  [/\b(?:test|it)\.fails? is not a function/, writeList('expectedToFail()')],
  [/\b(?:test|it|describe)\.fixme is not a function/, writeList('disabled(reason)')],
  [/\bdescribe\.serial is not a function/, writeList('stepwise()')],
  [/\btest\.describe is not a function/, 'Write describe by itself.'],
  [
    /\b(?:before|after)(?:All|Each)\)? is not a function/,
    "Hooks and expect are Jest's own. Use its globals, or import them from '@jest/globals'.",
  ],
  [
    /^Invalid first argument, (?:true|false)\./,
    `To skip on a condition, write assumeFalse(condition, reason) in the test.`,
  ],
  [/^Invalid second argument, \[object Object\]/, `Options are annotations. ${writeList('timeout(ms), retry(times)')}`],
];

export function adviseOnHabit(error: unknown): void {
  if (!isError(error)) return;
  const { message, stack = '' } = error;
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  if (!advice) return;
  const isBlock = /describe\)?\.\w+ is not/.test(message);
  const advised = `${message.replace(/\.$/, '')}. ${isBlock ? advice.replace(/\btest\b/g, 'describe') : advice}`;
  Reflect.set(error, 'message', advised);
  const advisedStack = stack.replace(message, () => advised);
  Reflect.set(error, 'stack', advisedStack);
}
