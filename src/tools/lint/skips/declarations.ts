/* A disabled block's function still runs, and a disabled test's arguments are still worked out. Is that harmless? */
import type { CallExpression, Node } from 'estree';
import { factoryOf } from '../code/annotations';
import type { Bindings } from '../code/bindings';
import { callIn, isFunction, unwrapped } from '../code/syntax';
import { HOOK, isBlock, testCallOf } from '../code/test-calls';

/** Whether working it out can neither throw nor change anything. */
function isInert(given: Node | null | undefined, bindings: Bindings): boolean {
  if (!given) return true;
  const node = bindings.valueOf(given);
  const areInert = (parts: readonly (Node | null)[]): boolean => parts.every((part) => isInert(part, bindings));
  switch (node.type) {
    case 'Literal':
      return true;
    case 'TemplateLiteral':
      return areInert(node.expressions);
    case 'UnaryExpression':
      return areInert([node.argument]);
    case 'BinaryExpression':
      return !node.operator.startsWith('in') && areInert([node.left, node.right]);
    case 'ArrayExpression':
      return areInert(node.elements);
    case 'ObjectExpression':
      return node.properties.every((each) => each.type === 'Property' && !each.computed && areInert([each.value]));
    case 'CallExpression':
      return factoryOf(node, bindings) !== undefined && areInert(node.arguments);
    default:
      return bindings.functionOf(node) !== undefined;
  }
}

/** The rows of `.each`. */
function tableOf({ callee }: CallExpression): readonly Node[] {
  const head = unwrapped(callee);
  if (head.type === 'TaggedTemplateExpression') return head.quasi.expressions;
  return head.type === 'CallExpression' ? head.arguments : [];
}

/** Whether a statement only declares tests, hooks, functions or plain values. */
export function onlyDeclares(statement: Node, bindings: Bindings): boolean {
  if (/^(?:Function|TS(?:Interface|TypeAlias))Declaration$|^EmptyStatement$/.test(statement.type)) return true;
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.every(({ id, init }) => id.type === 'Identifier' && isInert(init, bindings));
  const call = callIn(statement);
  if (!call || ![...call.arguments, ...tableOf(call)].every((part) => isInert(part, bindings))) return false;
  const declared = testCallOf(call, bindings);
  if (!declared) return HOOK.test(bindings.pathOf(call.callee)?.at(-1) ?? '');
  if (!isBlock(declared.fn)) return true;
  const fn = (call.arguments as Node[]).find(isFunction);
  return fn?.body.type === 'BlockStatement' && fn.body.body.every((each) => onlyDeclares(each, bindings));
}
