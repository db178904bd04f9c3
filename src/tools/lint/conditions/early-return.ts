/* An `if (…) return` that opens a test, which passes having checked nothing. */
import type { Scope, SourceCode } from 'eslint';
import type { Function as FunctionNode, IfStatement, Node } from 'estree';
import { Bindings } from '../code/bindings';
import { isFunction, isWithin, methodCall, rangeOf, textIn } from '../code/syntax';
import { isBlock, type TestCall } from '../code/test-calls';
import { Condition, type Converting, wordsIn } from './condition';
import { HAS_COMMENT, type Obstacle, whyNoList } from './convert-choice';

export interface EarlyReturn {
  readonly test: TestCall;
  readonly fn: FunctionNode & Node;
  readonly statement: IfStatement;
  /** What the branch does before it returns. */
  readonly before: readonly Node[];
  readonly followsAssumption: boolean;
}

function callIn(statement: Node | undefined): Node | undefined {
  return statement?.type === 'ExpressionStatement' && statement.expression.type === 'CallExpression'
    ? statement.expression
    : undefined;
}

/** `done()` or `Promise.resolve()`. */
function onlyEnds(node: Node | null | undefined, { params }: FunctionNode, source: SourceCode): boolean {
  if (node?.type !== 'CallExpression' || node.arguments.length > 0) return false;
  const done = params.at(-1);
  return ['Promise.resolve', done?.type === 'Identifier' && done.name].includes(source.getText(node.callee));
}

/** Such a condition is about the case or the test's own work, and not about where it runs. */
function readsOwnValues(condition: Node, fn: Node, source: SourceCode): boolean {
  const variables: Scope.Variable[] = source.scopeManager.acquire(fn, true)?.variables ?? [];
  const isRead = ({ references }: Scope.Variable): boolean =>
    references.some(({ identifier }) => isWithin(identifier as Node, rangeOf(condition)));
  return variables.some(isRead) || source.getTokens(condition).some(({ value }) => value === 'this');
}

export function earlyReturnIn(test: TestCall, source: SourceCode): EarlyReturn | undefined {
  const fn = test.call.arguments.slice(1).find(isFunction) as (FunctionNode & Node) | undefined;
  if (!fn || fn.body.type !== 'BlockStatement' || isBlock(test.fn) || test.fn.modifiers.includes('skip'))
    return undefined;
  const bindings = new Bindings(source);
  const isAssumption = (call?: Node): boolean =>
    call?.type === 'CallExpression' && /^assume/.test(bindings.ourExport(call.callee) ?? '');
  const position = fn.body.body.findIndex((each) => !isAssumption(callIn(each)));
  const statement = fn.body.body[position];
  if (statement?.type !== 'IfStatement' || statement.alternate || readsOwnValues(statement.test, fn, source))
    return undefined;
  const branch = statement.consequent.type === 'BlockStatement' ? statement.consequent.body : [statement.consequent];
  const last = branch.at(-1);
  if (last?.type !== 'ReturnStatement') return undefined;
  const { argument } = last;
  const isEmpty = !argument || source.getText(argument) === 'undefined' || onlyEnds(argument, fn, source);
  const steps = [...branch.slice(0, -1).map((each) => callIn(each) ?? each), ...(isEmpty ? [] : [argument])];
  // A branch that checks something is another way to run the test.
  if (steps.some((step) => /\b(?:expect|assert)\b/.test(source.getText(step)))) return undefined;
  const before = steps.filter((step) => !onlyEnds(step, fn, source));
  return { test, fn, statement, before, followsAssumption: position > 0 };
}

/** The text of `console.log('…')`. */
function loggedBy(step: Node | undefined, source: SourceCode): string | undefined {
  const call = step && methodCall(step);
  return call?.args.length === 1 && source.getText(call.receiver) === 'console'
    ? textIn(call.args[0])?.trim()
    : undefined;
}

/** Without the `if`, TypeScript no longer knows in the rest of the test what it has ruled out. */
function narrowsLater(condition: Condition, { fn, statement }: EarlyReturn, source: SourceCode): boolean {
  const words = condition.words();
  const later = source.getTokens(fn).filter(({ range }) => range[0] >= rangeOf(statement)[1]);
  return wordsIn(later).some((word) => words.includes(word));
}

export function convertEarlyReturn(found: EarlyReturn, converting: Converting): Obstacle {
  const { test, statement, before } = found;
  const { fix } = converting;
  const { source, style } = fix;
  const reason = loggedBy(before[0], source);
  if (before.length > (reason ? 1 : 0)) return 'it does more than return';
  if (test.fn.modifiers.includes('failing')) return 'test.failing fails when it returns';
  const condition = new Condition(statement.test, true, 'test', converting);
  const mustStart = found.followsAssumption || converting.changes.hasLastingHookFor(test.call);
  const isKnownBefore = !mustStart && (condition.builtIns ?? condition.isSameAt(test.call));
  const isAnnotation =
    isKnownBefore && !whyNoList(test, fix) && !(style.isTypeScript && narrowsLater(condition, found, source));
  if (condition.losesComment(statement, !isAnnotation || !condition.builtIns)) return HAS_COMMENT;
  if (isAnnotation) {
    if (!test.fn.isOurs) fix.useOurs(test);
    fix.annotate(test, condition.annotations(test.call, { reason }));
    fix.remove(statement);
  } else {
    const assumption = condition.assumption(statement, reason);
    const next = source.getTokenAfter(statement);
    const end =
      /^[([`/+-]/.test(next?.value ?? '') || next?.loc.start.line === statement.loc?.end.line ? ';' : style.semicolon;
    fix.replace(statement, () => assumption() + end);
  }
  return undefined;
}
