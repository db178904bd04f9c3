import type { Rule } from 'eslint';
import type { Node } from 'estree';
import { factoryOf, isSource } from '../code/annotations';
import { Bindings, US } from '../code/bindings';
import { rangeOf } from '../code/syntax';

/** These may hold a source or an `inject` of their own, which a move would pass. */
const CONTAINERS = [undefined, 'compose', 'when', 'defineAnnotation'];

function check(list: Node, items: readonly Node[], context: Rule.RuleContext): void {
  const { sourceCode: source } = context;
  const bindings = new Bindings(source);
  const factories = items.map((item) => factoryOf(bindings.valueOf(item), bindings));
  const [first, last] = [factories.indexOf('inject'), factories.findLastIndex(isSource)];
  if (first < 0 || last < first) return;
  const between = items.slice(first, last + 1);
  const injects = between.filter((_, position) => factories[first + position] === 'inject');
  const inOrder = [...between.filter((item) => !injects.includes(item)), ...injects];
  const isSafe = !factories.slice(first, last).some((factory) => CONTAINERS.includes(factory));
  const fix = (fixer: Rule.RuleFixer): Rule.Fix[] =>
    between.map((item, position) => fixer.replaceTextRange(rangeOf(item), source.getText(inOrder[position])));
  const hasComment = source
    .getCommentsInside(list)
    .some((comment) => !items.some((item) => source.getCommentsInside(item).includes(comment)));
  context.report({ node: items[first] as Node, messageId: 'order', fix: isSafe && !hasComment ? fix : null });
}

export const injectAfterSource: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Write inject after any source, in the order of the parameters' },
    fixable: 'code',
    schema: [],
    messages: {
      order: "A source's values come before injected ones, wherever inject is written. Put it after the source.",
    },
  },
  create(context) {
    const bindings = new Bindings(context.sourceCode);
    return {
      ArrayExpression: (node): void =>
        check(
          node,
          node.elements.filter((item) => item !== null),
          context,
        ),
      CallExpression(node): void {
        const path = bindings.pathOf(node.callee)?.join();
        if ([`${US},compose`, `${US},when`, `${US}/decorators,Annotate`].includes(path ?? ''))
          check(node, node.arguments, context);
      },
    };
  },
};
