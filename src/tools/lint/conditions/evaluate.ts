/* Works out a small expression for a given host, without running any of the user's code. */
import type { BinaryExpression, Node } from 'estree';
import type { Bindings } from '../code/bindings';
import { methodCall, textIn } from '../code/syntax';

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
  if (receiver instanceof RegExp)
    return name === 'test' && !/[gy]/.test(receiver.flags) ? receiver.test(given) : UNKNOWN;
  if (typeof receiver !== 'string' && !Array.isArray(receiver)) return UNKNOWN;
  if (name === 'includes' || name === 'indexOf') return receiver[name](given);
  return name === 'startsWith' && typeof receiver === 'string' ? receiver.startsWith(given) : UNKNOWN;
}

export function evaluate(given: Node, bindings: Bindings, readHost: ReadHost): unknown {
  const node = bindings.valueOf(given);
  const fact = readHost(node);
  if (fact !== UNKNOWN) return fact;
  const using = (parts: readonly Node[], combine: (...values: unknown[]) => unknown): unknown => {
    const values = parts.map((part) => evaluate(part, bindings, readHost));
    return values.includes(UNKNOWN) ? UNKNOWN : combine(...values);
  };
  switch (node.type) {
    case 'Literal':
      return 'regex' in node ? new RegExp(node.regex.pattern, node.regex.flags) : node.value;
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
