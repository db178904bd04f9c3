/* Turns an `if` that guards tests into a condition, and one inside a test into that or an assumption. */
import type { SourceCode } from 'eslint';
import type { Node } from 'estree';
import { Bindings, variableNamed } from '../code/bindings';
import { callIn, isFunction, isWithin, methodCall, parentOf, rangeOf, statementsOf, textIn } from '../code/syntax';
import { isBlock, type TestCall, testCallOf } from '../code/test-calls';
import { Condition, type Converting, wordsIn } from '../conditions/condition';
import { contentOf } from '../fixing/unwrap';
import { onlyDeclares } from './declarations';
import { type Guard, isLog, neverRuns, type Owner, readsOwnValues } from './guards';
import { FOCUS, HAS_COMMENT, hasFocus, type Obstacle, whyNoList } from './obstacles';
import { asReason, type Remark, remarkOn } from './remarks';

const RUNS_MORE = 'a disabled test or block is still declared, and that would run more code than now';

/** The title of a skipped test that has nothing in it, or nothing but what a guarded one has. */
function standInText(step: Node, { branch }: Guard, source: SourceCode): string | undefined {
  const declared = step.type === 'CallExpression' ? testCallOf(step, new Bindings(source)) : undefined;
  if (!declared || !neverRuns(declared)) return undefined;
  const [title, ...rest] = declared.call.arguments;
  const guarded = statementsOf(branch).flatMap((each) => callIn(each)?.arguments ?? []);
  const isGuarded = (node: Node | undefined): boolean =>
    guarded.some((each) => source.getText(each) === source.getText(node));
  const isEmpty = (node: Node): boolean => isFunction(node) && statementsOf(node.body).length === 0;
  if (!rest.every((each) => isEmpty(each) || isGuarded(each))) return undefined;
  return isGuarded(title) ? '' : textIn(title);
}

/** Why the guard skips, in the file's own words. `keepsCondition` says that the fix copies the condition's text. */
function excuseOf(guard: Guard, keepsCondition: boolean, source: SourceCode): Remark | string {
  const { statement, branch, instead } = guard;
  const loggedBy = (step: Node): string | undefined =>
    methodCall(step)?.args.length === 1 ? textIn(methodCall(step)?.args[0]) : undefined;
  const said = instead.map((step) => (isLog(step, source) ? loggedBy(step) : standInText(step, guard, source)));
  if (said.includes(undefined)) return branch ? 'its other branch does more than say why' : 'it does more than return';
  const kept = [...(branch ? [contentOf(branch, source)] : []), ...(keepsCondition ? [rangeOf(statement.test)] : [])];
  const remark = remarkOn(statement, kept, source);
  return remark
    ? {
        ...remark,
        reason:
          [...new Set([remark.reason, ...said.map((text) => asReason(text ?? ''))])].filter(Boolean).join('; ') ||
          undefined,
      }
    : HAS_COMMENT;
}

/** Without the `if`, TypeScript no longer knows in the rest of the test what it has ruled out. */
function narrowsLater(words: readonly string[], { statement }: Guard, fn: Node, source: SourceCode): boolean {
  const later = source.getTokens(fn).filter(({ range }) => range[0] >= rangeOf(statement.test)[1]);
  return wordsIn(later).some((word) => words.includes(word));
}

/** Whether a name that the branch declares would hide another once its braces are gone. */
function hasClashingName({ branch }: Guard, fn: Node, source: SourceCode): boolean {
  const variables = (branch?.type === 'BlockStatement' && source.scopeManager.acquire(branch)?.variables) || [];
  const outside = source.getTokens(fn).filter((token) => branch && !isWithin(token, rangeOf(branch)));
  return variables.some(({ name }) => outside.some(({ value }) => value === name));
}

function hasHandedOnDone(
  { fn: { modifiers } }: TestCall,
  { params }: Owner['fn'],
  before: readonly Node[],
  source: SourceCode,
): boolean {
  const last = params.at(-1);
  const isDone = last?.type === 'Identifier' && (!modifiers.includes('each') || last.name === 'done');
  return isDone && before.some((each) => source.getTokens(each).some(({ value }) => value === last.name));
}

function annotateAll(guard: Guard, tests: readonly TestCall[], condition: Condition, { fix }: Converting): Obstacle {
  const excuse = excuseOf(guard, !condition.builtIns, fix.source);
  if (typeof excuse === 'string') return excuse;
  for (const test of tests) {
    if (!test.fn.isOurs) fix.useOurs(test);
    fix.annotate(test, condition.annotations(test.call, excuse));
  }
  if (guard.branch) fix.unwrap(guard.statement, guard.branch, excuse.range);
  else fix.remove(guard.statement, excuse.range);
  return undefined;
}

function convertInTest(guard: Guard, { test, fn, before }: Owner, converting: Converting): Obstacle {
  const { statement, branch, negated } = guard;
  const { fix, changes } = converting;
  const { source, style } = fix;
  if (test.fn.modifiers.includes('failing')) return 'test.failing fails when it returns';
  if (hasHandedOnDone(test, fn, before, source)) return 'an assumption would not wait for done';
  if (hasClashingName(guard, fn, source)) return 'a name that it declares is also used outside it';
  const condition = new Condition(statement.test, negated, 'test', converting);
  const mustStart =
    before.length > 0 || changes.hasLastingHookFor(test.call) || readsOwnValues(statement.test, fn, source);
  const isKnownBefore = !mustStart && (condition.builtIns ?? condition.isSameAt(test.call));
  if (
    isKnownBefore &&
    !whyNoList(test, fix) &&
    !(style.isTypeScript && narrowsLater(condition.words(), guard, fn, source))
  )
    return annotateAll(guard, [test], condition, converting);
  const excuse = excuseOf(guard, true, source);
  if (typeof excuse === 'string') return excuse;
  const assumption = condition.assumption(statement, excuse.reason);
  if (branch) fix.unwrap(statement, branch, excuse.range, assumption);
  else
    fix.replace(
      statement,
      () => assumption() + style.endBefore(source.getTokenAfter(statement), statement),
      excuse.range,
    );
  return undefined;
}

function convertInBlock(guard: Guard, { test, fn, before, after }: Owner, converting: Converting): Obstacle {
  const { statement } = guard;
  const { fix } = converting;
  if (before.length > 0) return 'the block does something before it';
  if (readsOwnValues(statement.test, fn, fix.source)) return "it reads the block's own values";
  if (!after.every((each) => onlyDeclares(each, new Bindings(fix.source)))) return RUNS_MORE;
  return convertAtLoad(guard, [test], converting);
}

function convertAround(guard: Guard, converting: Converting): Obstacle {
  const bindings = new Bindings(converting.fix.source);
  const statements = statementsOf(guard.branch);
  const tests = statements.flatMap((each) => {
    const call = callIn(each);
    return (call && testCallOf(call, bindings)) ?? [];
  });
  const isStandIn = (test: TestCall): boolean => neverRuns(test) || test.fn.modifiers.includes('only');
  if (tests.length > 0 && tests.every(isStandIn))
    return 'it declares a stand-in for other tests. To skip a whole file or block, give annotate a condition';
  if (!/^(?:Program|BlockStatement)$/.test(parentOf(guard.statement).type)) return 'it has no braces around it';
  if (tests.length < statements.length) return 'it has more than tests in it. Put all that into a describe';
  return statements.every((each) => onlyDeclares(each, bindings)) ? convertAtLoad(guard, tests, converting) : RUNS_MORE;
}

function convertAtLoad(guard: Guard, tests: readonly TestCall[], converting: Converting): Obstacle {
  const { fix } = converting;
  const obstacle = hasFocus(fix) ? FOCUS : tests.map((test) => whyNoList(test, fix)).find(Boolean);
  if (obstacle) return obstacle;
  const condition = new Condition(guard.statement.test, guard.negated, 'load', converting);
  // Inside a test's function, only a variable stays narrowed.
  const variables = condition.words().filter((word) => variableNamed(word, guard.statement, fix.source));
  if (fix.style.isTypeScript && narrowsLater(variables, guard, guard.owner?.fn ?? guard.statement, fix.source))
    return 'the tests may rely on a type that it narrows';
  const isAskedAsOften = tests.length === 1 && !(guard.owner && tests[0]?.fn.modifiers.includes('each'));
  if (!isAskedAsOften && !condition.builtIns && !tests.every(({ call }) => condition.isSameAt(call)))
    return 'its condition would be worked out once for each test. Put it into a constant, and fix again';
  return annotateAll(guard, tests, condition, converting);
}

export function convertGuard(guard: Guard, converting: Converting): Obstacle {
  const { owner, statement } = guard;
  const convertOwned = owner && isBlock(owner.test.fn) ? convertInBlock : convertInTest;
  const obstacle = owner ? convertOwned(guard, owner, converting) : convertAround(guard, converting);
  if (!obstacle) converting.fix.leaveToNextPass(owner?.fn ?? statement);
  return obstacle;
}
