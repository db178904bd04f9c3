/* Adds a line of advice to the error of a file that was written for Vitest or Playwright, or for our `test` without importing it. */
import { isError } from '../../../support/errors/stack';

const IMPORT = "with test from 'jest-jupiter'";

/** The members are not added to our `test`, since a shared helper may look for them to tell Vitest from Jest. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/\.skipIf is not a function/, `Write test(name, [disabledIf(condition)], fn), ${IMPORT}.`],
  [/\.runIf is not a function/, `Write test(name, [enabledIf(condition)], fn), ${IMPORT}.`],
  [
    /(?:test|\bit|describe|concurrent)\)?\.for is not a function/i,
    `Write test(name, [valueSource(...rows)], fn), ${IMPORT}.`,
  ],
  [
    /(?:test|\bit|\bbase)\)?\.extend is not a function/i,
    `Define each with fixture({ name, setup }), and write test(name, [inject(...fixtures)], fn), ${IMPORT}.`,
  ],
  [
    /^Invalid second argument, \[object Object\]/,
    `For options, write test(name, [timeout(ms), retry(times)], fn), ${IMPORT}.`,
  ],
];

export function adviseOnHabit(error: unknown): void {
  if (!isError(error)) return;
  const { message, stack = '' } = error;
  const advice = ADVICE.find(([pattern]) => pattern.test(message))?.[1];
  if (!advice) return;
  const advised = `${message.replace(/\.$/, '')}. ${advice}`;
  Reflect.set(error, 'message', advised);
  Reflect.set(
    error,
    'stack',
    stack.replace(message, () => advised),
  );
}
