import type { Rule } from 'eslint';
import type { Function as FunctionNode, IfStatement, Node } from 'estree';
import { Bindings } from '../code/bindings';
import { isBlock, type TestCall, testCallOf } from '../code/test-calls';
import { Changes } from '../conditions/changes';
import type { Converting } from '../conditions/condition';
import { FileFix } from '../fixing/file-fix';
import { isSuppressed } from '../fixing/suppressed';
import { type Choice, choiceInBody, choiceOfConditional, choiceOfMember } from '../skips/choices';
import { convertChoice } from '../skips/convert-choice';
import { convertGuard } from '../skips/convert-guard';
import { type Guard, guardOf } from '../skips/guards';
import type { Obstacle } from '../skips/obstacles';

interface Finding {
  readonly node: Node;
  readonly messageId: 'choice' | 'earlyReturn' | 'wrappedChecks' | 'undeclared';
  convert(converting: Converting): Obstacle;
}

function findingOf(guard: Guard): Finding {
  const { statement, owner, branch } = guard;
  const inTest = branch ? 'wrappedChecks' : 'earlyReturn';
  const messageId = owner && !isBlock(owner.test.fn) ? inTest : 'undeclared';
  return { node: statement, messageId, convert: (converting) => convertGuard(guard, converting) };
}

function report(findings: readonly Finding[], changes: Changes, context: Rule.RuleContext): void {
  const fix = new FileFix(context);
  const obstacles = findings.map(({ node, convert }) => {
    if (isSuppressed(node, context)) return 'it is suppressed';
    return fix.isLeftToNextPass(node) ? undefined : convert({ fix, changes });
  });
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
      description: 'Use a condition, which says why a test is skipped, in place of test.skip, an if or an early return',
    },
    fixable: 'code',
    schema: [],
    messages: {
      choice: 'This skip gives no reason. Use a condition such as enabledIf.{{byHand}}',
      earlyReturn:
        'This test passes without checking anything when it returns here. Use a condition or assumeTrue.{{byHand}}',
      wrappedChecks:
        'This test passes without checking anything when it misses this branch. Use a condition or assumeTrue.{{byHand}}',
      undeclared:
        'This leaves tests out, and no report can say which or why. Use a condition such as enabledIf.{{byHand}}',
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
    const tests: TestCall[] = [];
    const branchings: IfStatement[] = [];
    const finish = (): void => {
      const guards = branchings.flatMap((statement) => guardOf(statement, tests, source) ?? []);
      const all = [...findings, ...guards.map(findingOf)];
      if (all.length > 0) report(all, changes, context);
    };
    return {
      ConditionalExpression: (node): void => addChoice(choiceOfConditional(node, source)),
      IfStatement: (node): void => void branchings.push(node),
      MemberExpression: (node): void => addChoice(choiceOfMember(node, source)),
      ':function': (node: Node): void => addChoice(choiceInBody(node as FunctionNode, source)),
      CallExpression(node): void {
        changes.noteCall(node);
        const test = testCallOf(node, bindings);
        if (test) tests.push(test);
      },
      AssignmentExpression: (node): void => changes.noteWrite(node.left, node),
      UnaryExpression: (node): void =>
        node.operator === 'delete' ? changes.noteWrite(node.argument, node) : undefined,
      ImportExpression: (node): void => changes.noteLoad(node),
      'Program:exit': finish,
    };
  },
};
