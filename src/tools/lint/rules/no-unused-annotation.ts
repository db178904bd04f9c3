import type { Rule } from 'eslint';
import type { Node } from 'estree';
import { factoryOf } from '../code/annotations';
import { Bindings } from '../code/bindings';
import { parentOf, wrapped } from '../code/syntax';
import { testCallOf } from '../code/test-calls';

/** Whether nothing takes the value of an expression. */
function isDropped(given: Node, bindings: Bindings): boolean {
  const node = wrapped(given);
  const parent = parentOf(node);
  switch (parent.type) {
    case 'ExpressionStatement':
      return true;
    case 'ArrayExpression':
    case 'AwaitExpression':
    case 'LogicalExpression':
    case 'ConditionalExpression':
      return isDropped(parent, bindings);
    case 'SequenceExpression':
      return parent.expressions.at(-1) !== node || isDropped(parent, bindings);
    case 'ArrowFunctionExpression': {
      const call = parentOf(parent);
      return call.type === 'CallExpression' && call.arguments[0] !== parent && !!testCallOf(call, bindings);
    }
    default:
      return false;
  }
}

export const noUnusedAnnotation: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Attach every annotation that is made' },
    schema: [],
    messages: {
      dropped:
        '{{name}}(...) does nothing here. Put it in the list of a test or describe, or pass it to annotate(...).',
    },
  },
  create(context) {
    const bindings = new Bindings(context.sourceCode);
    return {
      CallExpression(node): void {
        if (!isDropped(node, bindings) || !factoryOf(node, bindings)) return;
        context.report({ node, messageId: 'dropped', data: { name: context.sourceCode.getText(node.callee) } });
      },
    };
  },
};
