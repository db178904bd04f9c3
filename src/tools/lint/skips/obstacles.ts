import { isFunction, unwrapped } from '../code/syntax';
import { isBlock, isTakenFromGlobal, type TestCall } from '../code/test-calls';
import type { FileFix } from '../fixing/file-fix';

/** Why nothing was converted, in words that follow "since". `undefined` if something was. */
export type Obstacle = string | undefined;

export const FOCUS = '.only decides what else runs, and a skipped one does not';
export const HAS_COMMENT = 'a comment in it would be lost';

/** Anywhere in the file, since a block may call a function that has it. */
export function hasFocus({ source }: FileFix): boolean {
  const { tokens } = source.ast;
  return tokens.some(
    ({ value }, position) =>
      /^f(?:it|describe)$/.test(value) || (value === 'only' && tokens[position - 1]?.value === '.'),
  );
}

export function whyNoList({ call, fn, members }: TestCall, fix: FileFix): Obstacle {
  const [name, second, third] = call.arguments;
  const isList = second?.type === 'ArrayExpression';
  if (
    !name ||
    !second ||
    [name, second].some(({ type }) => type === 'SpreadElement') ||
    (!isList && isFunction(third))
  ) {
    return 'its arguments are not written out';
  }
  if (isBlock(fn) && hasFocus(fix)) return FOCUS;
  if (isTakenFromGlobal(fn.name, fix.source)) return `the file may replace Jest's ${fn.name}`;
  const isTable = unwrapped(call.callee).type === 'TaggedTemplateExpression';
  if (isTable && fix.style.isTypeScript && !fn.isOurs) return "Jest's types for a template table allow more than ours";
  return members.some((member) => member !== 'each' && member !== 'failing')
    ? `test.skip has no .${members[0]}`
    : undefined;
}
