import type { Rule } from 'eslint';
import type { Node } from 'estree';
import { Bindings } from '../code/bindings';
import { isFunction } from '../code/syntax';
import { type TestCall, testCallOf } from '../code/test-calls';
import { FileFix } from '../fixing/file-fix';
import { isSuppressed } from '../fixing/suppressed';

export const requireImport: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: "Give annotations to the test and describe of jest-jupiter, and not to Jest's own" },
    fixable: 'code',
    schema: [],
    messages: {
      jestsOwn: "Jest's own {{name}} takes no annotations. Import {{name}} from 'jest-jupiter'.",
      late: "Annotations go before the function, with the {{name}} of 'jest-jupiter'. Write {{name}}(name, [annotations], fn).",
    },
  },
  create(context) {
    const bindings = new Bindings(context.sourceCode);
    const isList = (node: Node | undefined): boolean => !!node && bindings.valueOf(node).type === 'ArrayExpression';
    const found: TestCall[] = [];
    return {
      CallExpression(node): void {
        const test = testCallOf(node, bindings);
        if (!test || test.fn.isOurs) return;
        const [, second, third] = node.arguments;
        if (isList(second) || (second?.type === 'Identifier' && isFunction(third))) found.push(test);
        else if (third && isList(third))
          context.report({ node: third, messageId: 'late', data: { name: test.fn.name } });
      },
      'Program:exit'(): void {
        const fix = new FileFix(context);
        for (const test of found.filter(({ head }) => !isSuppressed(head, context))) {
          const toJests = new Bindings(context.sourceCode);
          toJests.pathOf(test.head);
          fix.useOurs(test);
          fix.removeIfUnused(toJests.followed);
        }
        for (const { head, fn } of found) {
          context.report({ node: head, messageId: 'jestsOwn', data: { name: fn.name }, fix: fix.toFix });
        }
      },
    };
  },
};
