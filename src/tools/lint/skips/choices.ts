/* Recognises code that chooses between `test` and `test.skip`. */
import type { Scope, SourceCode } from 'eslint';
import type { CallExpression, ConditionalExpression, Function as FunctionNode, MemberExpression, Node } from 'estree';
import { Bindings, isConstant } from '../code/bindings';
import { isFunction, parentOf, textIn, unwrapped, wrapped } from '../code/syntax';
import { areModifiers, isBlock, testCallOf, type TestFunction, testFunctionOf } from '../code/test-calls';

export interface Choice {
  /** An expression, or the body of a function that returns one or the other. */
  readonly node: Node;
  readonly condition: Node;
  /** Whether the test runs where the condition is falsy. */
  readonly negated: boolean;
  /** The function that is chosen when the test is to run. Missing if each side makes its own call. */
  readonly runs: TestFunction | undefined;
  /** The variables that lead to the two functions. */
  readonly followed: Iterable<Scope.Variable>;
  readonly hasMoreSides?: true;
}

/** A variable that holds a choice, or a function that returns one. */
export interface Holder {
  readonly variable: Scope.Variable;
  readonly fn: FunctionNode | undefined;
}

function choiceBetween(node: Node, condition: Node, sides: [Node, Node], source: SourceCode): Choice | undefined {
  const bindings = new Bindings(source);
  const calledIn = (side: Node): TestFunction | undefined =>
    side.type === 'CallExpression'
      ? (testCallOf(side, bindings)?.fn ?? testFunctionOf(side.callee, bindings))
      : undefined;
  const plain = sides.map((side) => testFunctionOf(side, bindings));
  const [first, second] = sides.map((side, position) => plain[position] ?? calledIn(unwrapped(side)));
  if (!first || !second || isBlock(first) !== isBlock(second)) return undefined;
  const [negated, skipsSecond] = [first.modifiers.includes('skip'), second.modifiers.includes('skip')];
  if (negated === skipsSecond) return undefined;
  const isAlike = plain.every(Boolean) && first.modifiers.includes('each') === second.modifiers.includes('each');
  const runs = negated ? second : first;
  return { node, condition, negated, runs: isAlike ? runs : undefined, followed: bindings.followed };
}

/** `test[condition ? 'concurrent' : 'skip']`. */
export function choiceOfMember(node: MemberExpression, source: SourceCode): Choice | undefined {
  const key = unwrapped(node.property);
  const bindings = new Bindings(source);
  const base = key.type === 'ConditionalExpression' && testFunctionOf(node.object, bindings);
  if (!base) return undefined;
  const names = [textIn(key.consequent), textIn(key.alternate)];
  const negated = names[0] === 'skip';
  if (!areModifiers(names) || negated === (names[1] === 'skip')) return undefined;
  const runs = { ...base, modifiers: [...base.modifiers, names[negated ? 1 : 0] as string] };
  return { node, condition: key.test, negated, runs, followed: bindings.followed };
}

function sidesOf(given: Node): Node[] {
  const node = unwrapped(given);
  return node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].flatMap(sidesOf) : [node];
}

/** `a ? test : test.skip`, or a chain of such choices, which counts as one. */
export function choiceOfConditional(node: ConditionalExpression, source: SourceCode): Choice | undefined {
  const isAmongTests = (each: Node): boolean =>
    sidesOf(each).every((side) => testFunctionOf(side, new Bindings(source)));
  const outer = parentOf(wrapped(node));
  if (outer.type === 'ConditionalExpression' && isAmongTests(outer)) return undefined;
  const sides = sidesOf(node);
  if (sides.length === 2 || !isAmongTests(node))
    return choiceBetween(node, node.test, [node.consequent, node.alternate], source);
  const pairs = sides.map((side) => choiceBetween(node, node.test, [sides[0] as Node, side], source));
  const choice = pairs.find(Boolean);
  return choice && { ...choice, hasMoreSides: true };
}

function returnedBy(statement: Node | null | undefined): Node | undefined {
  if (statement?.type === 'BlockStatement' && statement.body.length === 1) return returnedBy(statement.body[0]);
  return (statement?.type === 'ReturnStatement' && statement.argument) || undefined;
}

/** `if (condition) return test;` and then `return test.skip;`, as all that a function does. */
export function choiceInBody({ body }: FunctionNode, source: SourceCode): Choice | undefined {
  const [first, next, ...rest] = body.type === 'BlockStatement' ? body.body : [];
  if (first?.type !== 'IfStatement' || rest.length > 0 || (first.alternate && next)) return undefined;
  const [yes, no] = [returnedBy(first.consequent), returnedBy(first.alternate ?? next)];
  return yes && no && choiceBetween(body, first.test, [yes, no], source);
}

/** The function that does nothing but return this. */
function functionReturning(node: Node): (FunctionNode & Node) | undefined {
  const parent = parentOf(node);
  if (isFunction(parent)) return parent.body === node && !parent.async && !parent.generator ? parent : undefined;
  return parent.type === 'ReturnStatement' && returnedBy(parentOf(parent))
    ? functionReturning(parentOf(parent))
    : undefined;
}

export function holderOf({ node }: Choice, source: SourceCode): Holder | undefined {
  const fn = functionReturning(wrapped(node));
  const declaration = fn?.type === 'FunctionDeclaration' ? fn : parentOf(wrapped(fn ?? node));
  const name =
    'id' in declaration && /^(?:VariableDeclarator|FunctionDeclaration)$/.test(declaration.type) && declaration.id;
  const variable = source.getDeclaredVariables(declaration).find(({ identifiers }) => identifiers[0] === name);
  return variable && isConstant(variable) ? { variable, fn } : undefined;
}

/** For a helper that only looks at its one parameter, as `(holds) => (holds ? test : test.skip)` does: what a call of it chooses. */
export function passedChoice(
  choice: Choice,
  { params }: FunctionNode,
): ((call: CallExpression) => Choice | undefined) | undefined {
  let { condition, negated } = choice;
  for (; condition.type === 'UnaryExpression' && condition.operator === '!'; condition = condition.argument)
    negated = !negated;
  const [parameter] = params;
  if (params.length !== 1 || parameter?.type !== 'Identifier' || condition.type !== 'Identifier') return undefined;
  if (parameter.name !== condition.name) return undefined;
  return (call) => {
    const [given, ...rest] = call.arguments;
    if (!given || given.type === 'SpreadElement' || rest.length > 0) return undefined;
    return { ...choice, node: call, condition: given, negated };
  };
}
