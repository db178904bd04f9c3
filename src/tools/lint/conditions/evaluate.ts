/* Works out a small expression for a given host, without running any of the user's code. */
import type { BinaryExpression, Node } from 'estree';
import { isRegExp } from '../../../support/errors/checks';
import { type Bindings, isExported, usesOf, variableNamed } from '../code/bindings';
import { methodCall, parentOf, textIn, unwrapped, wrapped } from '../code/syntax';
import { membersAfter } from '../code/test-calls';

export const UNKNOWN = Symbol('unknown');

/** Gives the value of a node that reads the host, and `UNKNOWN` for any other. */
export type ReadHost = (node: Node) => unknown;

function compare({ operator }: BinaryExpression, left: unknown, right: unknown): unknown {
  if (typeof left !== typeof right || typeof left === 'object') return UNKNOWN;
  const [a, b] = [left as number, right as number];
  const answers = {
    '===': a === b,
    '==': a === b,
    '!==': a !== b,
    '!=': a !== b,
    '<': a < b,
    '<=': a <= b,
    '>': a > b,
    '>=': a >= b,
  };
  return Object.hasOwn(answers, operator) ? answers[operator as keyof typeof answers] : UNKNOWN;
}

function callMethod(receiver: unknown, name: string | undefined, given: unknown): unknown {
  if (typeof given !== 'string') return UNKNOWN;
  if (isRegExp(receiver)) return name === 'test' && !/[gy]/.test(receiver.flags) ? receiver.test(given) : UNKNOWN;
  if (typeof receiver !== 'string' && !Array.isArray(receiver)) return UNKNOWN;
  if (name === 'includes' || name === 'indexOf') return receiver[name](given);
  return name === 'startsWith' && typeof receiver === 'string' ? receiver.startsWith(given) : UNKNOWN;
}

/** A named `true` or `false` is there to be switched, and a named list may be added to. */
function isSwitchOrChanged(given: Node, bindings: Bindings): boolean {
  const name = unwrapped(given);
  const variable = name.type === 'Identifier' && variableNamed(name.name, name, bindings.source);
  const value = bindings.valueOf(name);
  if (!variable) return false;
  if (value.type !== 'ArrayExpression') return value.type === 'Literal' && typeof value.value === 'boolean';
  const isSearched = (use: Node): boolean => /^(?:includes|indexOf)$/.test(membersAfter(use).members.join());
  return (
    isExported(variable) || parentOf(wrapped(value)) !== variable.defs[0]?.node || !usesOf(variable).every(isSearched)
  );
}

export function evaluate(given: Node, bindings: Bindings, readHost: ReadHost): unknown {
  const node = bindings.valueOf(given);
  if (isSwitchOrChanged(given, bindings)) return UNKNOWN;
  const fact = readHost(node);
  if (fact !== UNKNOWN) return fact;
  const using = (parts: readonly Node[], combine: (...values: unknown[]) => unknown): unknown => {
    const values = parts.map((part) => evaluate(part, bindings, readHost));
    return values.includes(UNKNOWN) ? UNKNOWN : combine(...values);
  };
  switch (node.type) {
    case 'Literal':
      // The parser gives null for a pattern that this Node cannot compile.
      return node.value ?? UNKNOWN;
    case 'TemplateLiteral':
      return textIn(node) ?? UNKNOWN;
    case 'ArrayExpression':
      return node.elements.includes(null) ? UNKNOWN : using(node.elements as Node[], (...values) => values);
    case 'UnaryExpression':
      return using([node.argument], (value) => ({ '!': !value, '-': -Number(value) })[node.operator as '!'] ?? UNKNOWN);
    case 'BinaryExpression':
      return using([node.left, node.right], (left, right) => compare(node, left, right));
    case 'LogicalExpression':
      return using(
        [node.left, node.right],
        (left, right) => ({ '&&': left && right, '||': left || right, '??': left ?? right })[node.operator],
      );
    default: {
      const call = methodCall(node);
      if (call?.args.length !== 1) return UNKNOWN;
      return using([call.receiver, ...call.args], (receiver, arg) => callMethod(receiver, call.name, arg));
    }
  }
}
