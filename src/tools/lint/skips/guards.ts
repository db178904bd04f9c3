/* Recognises an `if` that keeps tests, or the checks of one, from running. */
import type { Scope, SourceCode } from 'eslint';
import type { Function as FunctionNode, IfStatement, Node, Statement } from 'estree';
import { Bindings } from '../code/bindings';
import { ancestorsOf, callIn, isFunction, isWithin, methodCall, parentOf, rangeOf, statementsOf } from '../code/syntax';
import { isBlock, type TestCall, testCallOf } from '../code/test-calls';
import { readsHost } from '../conditions/reads-host';

const CHECK = /\b(?:expect(?!\.(?:assertions|hasAssertions))|assert|verify|should\b|(?:get|find)(?:All)?By)/;

/** The test or block whose function has an `if` among its own statements. */
export interface Owner {
  readonly test: TestCall;
  readonly fn: FunctionNode & Node;
  readonly before: readonly Statement[];
  readonly after: readonly Statement[];
}

export interface Guard {
  readonly statement: IfStatement;
  /** Whether the guarded code runs where the condition is falsy. */
  readonly negated: boolean;
  /** The branch that has the guarded code. Missing where that follows a `return`. */
  readonly branch: Statement | undefined;
  /** What is done in its place, apart from ending the test. */
  readonly instead: readonly Node[];
  /** Missing for an `if` around tests. */
  readonly owner: Owner | undefined;
}

function ownerOf(statement: IfStatement, bindings: Bindings): Owner | undefined {
  const [body, fn, call] = ancestorsOf(statement);
  if (body?.type !== 'BlockStatement' || !isFunction(fn) || call?.type !== 'CallExpression') return undefined;
  const [test, position] = [testCallOf(call, bindings), body.body.indexOf(statement)];
  return test && { test, fn, before: body.body.slice(0, position), after: body.body.slice(position + 1) };
}

/** `done()` or `Promise.resolve()`. */
function onlyEnds(node: Node, { params }: FunctionNode, source: SourceCode): boolean {
  if (node.type !== 'CallExpression' || node.arguments.length > 0) return source.getText(node) === 'undefined';
  const done = params.at(-1);
  return ['Promise.resolve', done?.type === 'Identifier' && done.name].includes(source.getText(node.callee));
}

function stepsOf(branch: Node | null | undefined, fn: FunctionNode | undefined, source: SourceCode): Node[] {
  const steps = statementsOf(branch).flatMap((each): Node | [] =>
    each.type === 'ReturnStatement' && fn ? (each.argument ?? []) : (callIn(each) ?? each),
  );
  return steps.filter((step) => !fn || !onlyEnds(step, fn, source));
}

function checksSomething(nodes: readonly Node[], source: SourceCode): boolean {
  return nodes.some((node) => CHECK.test(source.getText(node)));
}

export function isLog(step: Node, source: SourceCode): boolean {
  const call = methodCall(step);
  return call !== undefined && source.getText(call.receiver) === 'console';
}

function isAssumption(statement: Node, bindings: Bindings): boolean {
  const call = callIn(statement);
  return call !== undefined && /^assume/.test(bindings.ourExport(call.callee) ?? '');
}

/** Such a condition cannot be moved out of the function. */
export function readsOwnValues(condition: Node, fn: Node, source: SourceCode): boolean {
  const variables: Scope.Variable[] = source.scopeManager.acquire(fn, true)?.variables ?? [];
  const isRead = ({ references }: Scope.Variable): boolean =>
    references.some(({ identifier }) => isWithin(identifier as Node, rangeOf(condition)));
  return variables.some(isRead) || source.getTokens(condition).some(({ value }) => value === 'this');
}

function returns({ consequent, alternate }: IfStatement): boolean {
  return !alternate && statementsOf(consequent).at(-1)?.type === 'ReturnStatement';
}

/** A test that has checked something by then, or that checks something either way, does not pass for nothing. */
function guardInTest(statement: IfStatement, owner: Owner, source: SourceCode): Guard | undefined {
  const { test, fn, before, after } = owner;
  if (test.fn.modifiers.includes('skip') || checksSomething(before, source)) return undefined;
  const isFirst = before.every((each) => isAssumption(each, new Bindings(source)));
  const [yes = [], no = []] = [statement.consequent, statement.alternate].map((side) => stepsOf(side, fn, source));
  if (returns(statement) && !checksSomething(yes, source)) {
    const saysSo = yes.some((step) => isLog(step, source) && /\bskip/i.test(source.getText(step)));
    const isSkip =
      saysSo || (isFirst && !readsOwnValues(statement.test, fn, source)) || readsHost(statement.test, source);
    return isSkip ? { statement, owner, negated: true, branch: undefined, instead: yes } : undefined;
  }
  const [isIdleIfTrue, isIdleIfFalse] = [yes, no].map((steps) => steps.every((step) => isLog(step, source)));
  if (after.length > 0 || isIdleIfTrue === isIdleIfFalse) return undefined;
  const [branch, instead] = isIdleIfTrue ? [statement.alternate as Statement, yes] : [statement.consequent, no];
  const isSkip = (isFirst || checksSomething([branch], source)) && readsHost(statement.test, source);
  return isSkip ? { statement, owner, negated: !!isIdleIfTrue, branch, instead } : undefined;
}

export function neverRuns({ fn }: TestCall): boolean {
  return fn.modifiers.includes('skip') || fn.modifiers.includes('todo');
}

/** Where both branches declare tests that run, neither is a skip. */
function guardAroundTests(statement: IfStatement, tests: readonly TestCall[], source: SourceCode): Guard | undefined {
  const { consequent, alternate } = statement;
  const [yes = [], no = []] = [consequent, alternate].map((side) =>
    tests.filter(({ call }) => side && isWithin(call, rangeOf(side))),
  );
  const isRunning = (some: readonly TestCall[]): boolean =>
    some.some(({ call }) => !some.some((other) => neverRuns(other) && isWithin(call, rangeOf(other.call))));
  if (yes.length + no.length === 0 || (isRunning(yes) && isRunning(no))) return undefined;
  const isChoice = yes.length > 0 && no.length > 0 && isRunning(yes) !== isRunning(no);
  if (!isChoice && !readsHost(statement.test, source)) return undefined;
  const negated = isRunning(no) || yes.length === 0;
  const [branch, other] = negated ? [alternate as Statement, consequent] : [consequent, alternate];
  return { statement, owner: undefined, negated, branch, instead: stepsOf(other, undefined, source) };
}

/** `tests` are all the tests and blocks that the file declares. */
export function guardOf(statement: IfStatement, tests: readonly TestCall[], source: SourceCode): Guard | undefined {
  const owner = ownerOf(statement, new Bindings(source));
  if (owner && !isBlock(owner.test.fn)) return guardInTest(statement, owner, source);
  if (!owner || !returns(statement) || owner.after.length === 0) {
    const isInChain = parentOf(statement).type === 'IfStatement' || statement.alternate?.type === 'IfStatement';
    return isInChain ? undefined : guardAroundTests(statement, tests, source);
  }
  const instead = stepsOf(statement.consequent, owner.fn, source);
  const isSkip = !neverRuns(owner.test) && readsHost(statement.test, source);
  return isSkip ? { statement, owner, negated: true, branch: undefined, instead } : undefined;
}
