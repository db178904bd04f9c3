/* Turns a choice between `test` and `test.skip` into a condition in the list of each call that goes through it. */
import type { Scope } from 'eslint';
import type { Function as FunctionNode, Node } from 'estree';
import { isExported, usesOf } from '../code/bindings';
import { callOf, parentOf, type Range, rangeOf, rangeWithBrackets, wrapped } from '../code/syntax';
import { callThrough, type TestCall, type TestFunction } from '../code/test-calls';
import { Condition, type Converting } from '../conditions/condition';
import type { FileFix } from '../fixing/file-fix';
import { type Choice, type Holder, holderOf, passedChoice } from './choices';
import { holderName } from './holder-name';
import { FOCUS, HAS_COMMENT, type Obstacle, whyNoList } from './obstacles';
import { type Remark, remarkOn } from './remarks';

const EXPORTED = 'it is exported';
const NOT_CALLED = 'it is exported, passed on or set again';

function usableCall(head: Node | undefined, runs: TestFunction, fix: FileFix): TestCall | string {
  const call = head && callThrough(head, runs);
  return call ? (whyNoList(call, fix) ?? call) : NOT_CALLED;
}

function isUsable(call: TestCall | string): call is TestCall {
  return typeof call !== 'string';
}

/** The declared type was that of a test function. */
function dropTypes(declarations: readonly unknown[], fix: FileFix): void {
  for (const each of declarations as { typeAnnotation?: Node; returnType?: Node }[]) {
    const type = each.typeAnnotation ?? each.returnType;
    if (type) fix.replace(type, '');
  }
}

/** The variable or helper stays, and gives the annotation from now on. So the condition is worked out when it was before. */
function convertHolder(
  choice: Choice,
  { variable, fn }: Holder,
  condition: Condition,
  calls: readonly TestCall[],
  fix: FileFix,
): void {
  const { node } = choice;
  const annotation = condition.annotations(node, { asOne: true });
  const isBody = node.type === 'BlockStatement';
  const range: Range = isBody ? rangeOf(node) : rangeWithBrackets(wrapped(node), fix.source);
  fix.replace(node, isBody ? (): string => `{ return ${annotation()}${fix.style.semicolon} }` : annotation, range);
  dropTypes([variable.identifiers[0], fn ?? {}], fix);
  const runsWhere = fn?.params.length ? undefined : condition.runsWhere();
  const name = fix.rename(variable, holderName(variable.name, runsWhere));
  for (const call of calls) {
    fix.useOurs(call);
    fix.keep(call.head);
    fix.annotate(
      call,
      fix.source.getText(call.head).replace(variable.name, () => name),
    );
  }
}

/** The comment beside the declaration of a variable or helper, which goes if that does. */
function remarkOnHolder({ defs: [definition] }: Scope.Variable, fix: FileFix): Remark | undefined {
  const declaration = (definition?.type === 'Variable' ? definition.parent : definition?.node) as Node;
  if (declaration.type === 'VariableDeclaration' && declaration.declarations.length > 1) return undefined;
  const remark = remarkOn(declaration, [rangeOf(declaration)], fix.source);
  if (remark) fix.edits.widen(declaration, remark.range);
  return remark;
}

function convertPassed(choice: Choice, holder: Holder, converting: Converting): Obstacle | false {
  const chosenBy = passedChoice(choice, holder.fn as FunctionNode);
  if (!chosenBy) return false;
  const obstacles = usesOf(holder.variable).map((use) => {
    const call = callOf(use);
    const chosen = call && chosenBy(call);
    return chosen ? convertChoice(chosen, converting) : NOT_CALLED;
  });
  if (!obstacles.includes(undefined)) return obstacles[0] ?? NOT_CALLED;
  remarkOnHolder(holder.variable, converting.fix);
  converting.fix.removeIfUnused([holder.variable]);
  return undefined;
}

function convertHeld(choice: Choice, runs: TestFunction, holder: Holder, converting: Converting): Obstacle {
  const { fix } = converting;
  const { variable, fn } = holder;
  const passed = fn ? convertPassed(choice, holder, converting) : false;
  if (passed !== false) return passed;
  const condition = new Condition(choice.condition, choice.negated, 'load', converting);
  if (condition.losesComment(fn ?? parentOf(wrapped(choice.node)))) return HAS_COMMENT;
  const calls = usesOf(variable).map((use) => usableCall(fn ? callOf(use) : use, runs, fix));
  const usable = calls.filter(isUsable);
  const takesNothing = !fn || usable.every(({ head }) => head.type === 'CallExpression' && head.arguments.length === 0);
  const isMovable = takesNothing && (condition.builtIns ?? usable.every(({ call }) => condition.isSameAt(call)));
  const obstacle =
    calls.find((call) => typeof call === 'string') ??
    (isExported(variable) ? EXPORTED : calls.length === 0 ? NOT_CALLED : undefined);
  if (usable.length === 0 || (obstacle && !isMovable)) return obstacle;
  if (!isMovable) return void convertHolder(choice, holder, condition, usable, fix);
  const remark = remarkOnHolder(variable, fix);
  for (const call of usable) {
    fix.useOurs(call);
    fix.annotate(call, condition.annotations(call.call, remark));
  }
  fix.removeIfUnused([variable]);
  return undefined;
}

function convertInline(choice: Choice, runs: TestFunction, converting: Converting): Obstacle {
  const { fix } = converting;
  const call = usableCall(choice.node, runs, fix);
  if (!isUsable(call)) return call;
  const condition = new Condition(choice.condition, choice.negated, 'load', converting);
  const remark = remarkOn(choice.node, condition.builtIns ? [] : [rangeOf(choice.condition)], fix.source);
  if (!remark) return HAS_COMMENT;
  fix.useOurs(call);
  fix.annotate(call, condition.annotations(call.call, remark));
  return undefined;
}

export function convertChoice(choice: Choice, converting: Converting): Obstacle {
  const { runs } = choice;
  if (choice.hasMoreSides) return 'it has more than two sides';
  if (!runs) return 'each side makes its own call';
  if (runs.modifiers.includes('only')) return FOCUS;
  if (runs.modifiers.includes('todo')) return 'neither side runs a test';
  const holder = holderOf(choice, converting.fix.source);
  const obstacle = holder ? convertHeld(choice, runs, holder, converting) : convertInline(choice, runs, converting);
  if (!obstacle) converting.fix.removeIfUnused(choice.followed);
  return obstacle;
}
