import type { Rule } from 'eslint';
import type { CallExpression, Function as FunctionNode, Node } from 'estree';
import { Bindings } from '../code/bindings';
import { testCallOf } from '../code/test-calls';
import { Changes } from '../conditions/changes';
import { type Choice, choiceBetween, choiceInBody, choiceOfBranch, choiceOfMember } from '../conditions/choices';
import type { Converting } from '../conditions/condition';
import { convertChoice, type Obstacle } from '../conditions/convert-choice';
import { convertEarlyReturn, earlyReturnIn } from '../conditions/early-return';
import { FileFix } from '../fixing/file-fix';
import { isSuppressed } from '../fixing/suppressed';

interface Finding {
  readonly node: Node;
  readonly messageId: 'choice' | 'earlyReturn';
  convert(converting: Converting): Obstacle;
}

function report(findings: readonly Finding[], changes: Changes, context: Rule.RuleContext): void {
  const fix = new FileFix(context);
  const obstacles = findings.map(({ node, convert }) =>
    isSuppressed(node, context) ? 'it is suppressed' : convert({ fix, changes }),
  );
  for (const [position, { node, messageId }] of findings.entries()) {
    const obstacle = obstacles[position];
    const data = { byHand: obstacle ? ` Convert it by hand, since ${obstacle}.` : '' };
    context.report({ node, messageId, data, fix: obstacle ? null : fix.toFix });
  }
}

export const preferCondition: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: {
      description: 'Use a condition, which says why a test is skipped, in place of test.skip or an early return',
    },
    fixable: 'code',
    schema: [],
    messages: {
      choice: 'This skip gives no reason. Use a condition such as enabledIf.{{byHand}}',
      earlyReturn:
        'This test passes without checking anything when it returns here. Use a condition or assumeTrue.{{byHand}}',
    },
  },
  create(context) {
    const { sourceCode: source } = context;
    const bindings = new Bindings(source);
    const changes = new Changes(bindings);
    const findings: Finding[] = [];
    const addChoice = (choice: Choice | undefined): void => {
      if (choice)
        findings.push({
          node: choice.node,
          messageId: 'choice',
          convert: (converting) => convertChoice(choice, converting),
        });
    };
    const addEarlyReturn = (call: CallExpression): void => {
      const test = testCallOf(call, bindings);
      const found = test && earlyReturnIn(test, source);
      if (found)
        findings.push({
          node: found.statement,
          messageId: 'earlyReturn',
          convert: (converting) => convertEarlyReturn(found, converting),
        });
    };
    return {
      ConditionalExpression: (node): void =>
        addChoice(choiceBetween(node, node.test, [node.consequent, node.alternate], source)),
      IfStatement: (node): void => addChoice(choiceOfBranch(node, source)),
      MemberExpression: (node): void => addChoice(choiceOfMember(node, source)),
      ':function': (node: Node): void => addChoice(choiceInBody(node as FunctionNode, source)),
      CallExpression(node): void {
        changes.noteCall(node);
        addEarlyReturn(node);
      },
      AssignmentExpression: (node): void => changes.noteWrite(node.left, node),
      UnaryExpression: (node): void =>
        node.operator === 'delete' ? changes.noteWrite(node.argument, node) : undefined,
      ImportExpression: (node): void => changes.noteLoad(node),
      'Program:exit': (): void => (findings.length > 0 ? report(findings, changes, context) : undefined),
    };
  },
};
