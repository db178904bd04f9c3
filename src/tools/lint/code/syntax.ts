/* Reads ESLint's syntax tree, with or without TypeScript's nodes in it. */
import type { AST, SourceCode } from 'eslint';
import type { CallExpression, Function as FunctionNode, MemberExpression, Node } from 'estree';

export type Range = AST.Range;

/** These change an expression's type at most. */
const WRAPPERS = [
  'TSAsExpression',
  'TSNonNullExpression',
  'TSSatisfiesExpression',
  'TSTypeAssertion',
  'ChainExpression',
];

export function parentOf(node: Node): Node {
  return (node as Node & { parent: Node }).parent;
}

export function rangeOf(node: { range?: Range | undefined }): Range {
  return node.range as Range;
}

export function isWithin(node: { range?: Range | undefined }, [start, end]: Range): boolean {
  return rangeOf(node)[0] >= start && rangeOf(node)[1] <= end;
}

export function unwrapped(node: Node): Node {
  return WRAPPERS.includes(node.type) ? unwrapped((node as { expression: Node }).expression) : node;
}

/** The outermost node that only wraps this one. */
export function wrapped(node: Node): Node {
  return WRAPPERS.includes(parentOf(node).type) ? wrapped(parentOf(node)) : node;
}

export function ancestorsOf(node: Node): Node[] {
  const parent = parentOf(node) as Node | null;
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function isFunction(node: Node | undefined): node is FunctionNode & Node {
  return /^(?:ArrowFunctionExpression|Function(?:Expression|Declaration))$/.test(node?.type ?? '');
}

/** The value of a string that is written out. */
export function textIn(given: Node | undefined): string | undefined {
  const node = given && unwrapped(given);
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function keyOf({ computed, property }: Pick<MemberExpression, 'computed' | 'property'>): string | undefined {
  return !computed && property.type === 'Identifier' ? property.name : textIn(property);
}

/** The call of which this is the function. */
export function callOf(node: Node): CallExpression | undefined {
  const parent = parentOf(wrapped(node));
  return parent.type === 'CallExpression' && parent.callee === wrapped(node) ? parent : undefined;
}

/** The call that is all of a statement. */
export function callIn(statement: Node | undefined): CallExpression | undefined {
  return statement?.type === 'ExpressionStatement' && statement.expression.type === 'CallExpression'
    ? statement.expression
    : undefined;
}

/** Those of a block, or else the one that stands in its place. */
export function statementsOf(branch: Node | null | undefined): readonly Node[] {
  return branch?.type === 'BlockStatement' ? branch.body : branch ? [branch] : [];
}

/** The receiver and name of `receiver.name(...)`. */
export function methodCall(
  node: Node,
): { receiver: Node; name: string | undefined; args: readonly Node[] } | undefined {
  const callee = node.type === 'CallExpression' ? unwrapped(node.callee) : undefined;
  if (callee?.type !== 'MemberExpression') return undefined;
  return { receiver: callee.object, name: keyOf(callee), args: (node as CallExpression).arguments };
}

/** For a node that is no argument of a call, whose brackets would be taken too. */
export function rangeWithBrackets(node: Node, source: SourceCode): Range {
  let [first, last]: [Node | AST.Token, Node | AST.Token] = [node, node];
  for (;;) {
    const [before, after]: (AST.Token | null)[] = [source.getTokenBefore(first), source.getTokenAfter(last)];
    if (before?.value !== '(' || after?.value !== ')') return [rangeOf(first)[0], rangeOf(last)[1]];
    [first, last] = [before, after];
  }
}
