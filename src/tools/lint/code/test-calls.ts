/* Recognises `test`, `it` and `describe`, Jest's or ours, and the calls that declare something with them. */
import type { SourceCode } from 'eslint';
import type { CallExpression, Node } from 'estree';
import { type Bindings, US } from './bindings';
import { callOf, keyOf, parentOf, unwrapped, wrapped } from './syntax';

export const JEST_GLOBALS = '@jest/globals';
export const HOOK = /^(?:before|after)(?:All|Each)$/;
const MODIFIERS: readonly unknown[] = ['only', 'skip', 'todo', 'concurrent', 'failing', 'each'];

/** Such as `it.skip.each`. */
export interface TestFunction {
  readonly name: string;
  readonly modifiers: readonly string[];
  readonly isOurs: boolean;
}

/** A call that declares a test or block, or one for each row of a table. */
export interface TestCall {
  readonly call: CallExpression;
  /** The part of its callee that `fn` was read from. */
  readonly head: Node;
  readonly fn: TestFunction;
  /** The members that follow the head. */
  readonly members: readonly string[];
}

export function areModifiers(names: readonly (string | undefined)[]): names is readonly string[] {
  return names.every((name) => MODIFIERS.includes(name));
}

export function isBlock({ name }: TestFunction): boolean {
  return name === 'describe';
}

/** Such a file may wrap Jest's function, for all its tests. */
export function isTakenFromGlobal(name: string, { text }: SourceCode): boolean {
  return new RegExp(String.raw`\bglobal(?:This)?\.${name}\b`).test(text);
}

export function testFunctionOf(node: Node, bindings: Bindings): TestFunction | undefined {
  const path = bindings.pathOf(node) ?? [];
  const isOurs = path[0] === US;
  const [written = '', ...modifiers] = isOurs || path[0] === JEST_GLOBALS ? path.slice(1) : path;
  const [, prefix, name] = /^([fx]?)(test|it|describe)$/.exec(written) ?? [];
  if (!name || !areModifiers(modifiers)) return undefined;
  return { name, isOurs, modifiers: prefix ? [prefix === 'x' ? 'skip' : 'only', ...modifiers] : modifiers };
}

/** The members that are read from a node, one after the other, and the node that gives the last. */
export function membersAfter(node: Node): { members: (string | undefined)[]; last: Node } {
  const parent = parentOf(wrapped(node));
  if (parent.type !== 'MemberExpression' || parent.object !== wrapped(node)) return { members: [], last: node };
  const { members, last } = membersAfter(parent);
  return { members: [keyOf(parent), ...members], last };
}

/** The call that declares something with `head`, whose value is the function `fn`. */
export function callThrough(head: Node, fn: TestFunction): TestCall | undefined {
  const { members, last } = membersAfter(head);
  if (!areModifiers(members)) return undefined;
  const tagged = parentOf(wrapped(last));
  const withTable = tagged.type === 'TaggedTemplateExpression' ? tagged : callOf(last);
  const callee = [...fn.modifiers, ...members].at(-1) === 'each' ? withTable : last;
  const call = callee && callOf(callee);
  return call && { call, head, fn, members };
}

export function testCallOf(call: CallExpression, bindings: Bindings): TestCall | undefined {
  const callee = unwrapped(call.callee);
  const withoutTable =
    callee.type === 'TaggedTemplateExpression' ? callee.tag : callee.type === 'CallExpression' && callee.callee;
  const head = unwrapped(withoutTable || callee);
  const fn = testFunctionOf(head, bindings);
  const found = fn && callThrough(head, fn);
  return found?.call === call ? found : undefined;
}
