/* The little that we need of Babel's parser and its tree. */
import { unlessItThrows } from '../errors/checks';
import { lazy } from './lazy';

export interface Node {
  readonly type: string;
  readonly loc: Record<'start' | 'end', { readonly line: number; readonly column: number }>;
  readonly [field: string]: unknown;
}

/** A node, and the way to it from the top of its file. */
export interface Place {
  readonly node: Node;
  readonly parent: Place | undefined;
  /** The parent's field that holds it. */
  readonly field: string;
}

interface Parser {
  parse(source: string, options: object): { program: Node };
}

const parser = lazy((): Parser => require('@babel/parser'));

const OPTIONS = {
  sourceType: 'unambiguous',
  allowReturnOutsideFunction: true,
  allowAwaitOutsideFunction: true,
  allowUndeclaredExports: true,
  attachComment: false,
};

const PROPOSALS = ['decoratorAutoAccessors', 'explicitResourceManagement', 'deprecatedImportAssert'];

/** The sets of plugins to try. Flow is slow to parse, and each kind of decorator can stand where the other cannot. */
function dialectsOf(path: string): string[][] {
  const typeScript = /\.[cm]?ts$/.test(path) ? [['typescript']] : path.endsWith('.tsx') && [['typescript', 'jsx']];
  const languages = typeScript || [['jsx'], ['flow', 'jsx']];
  return ['decorators-legacy', 'decorators'].flatMap((kind) => languages.map((each) => [...each, kind, ...PROPOSALS]));
}

/** `undefined` for a syntax error, or a language that Babel does not know. */
export function parse(path: string, source: string): Node | undefined {
  for (const plugins of dialectsOf(path)) {
    const parsed = unlessItThrows(() => parser().parse(source, { ...OPTIONS, plugins }));
    if (parsed) return parsed.program;
  }
  return undefined;
}

const TYPE_FIELDS = new Set(['typeAnnotation', 'typeParameters', 'typeArguments', 'returnType', 'implements']);

function isTypeOnly({ type, declare, importKind, exportKind }: Node): boolean {
  const isType = importKind === 'type' || importKind === 'typeof' || exportKind === 'type';
  return isType || declare === true || type === 'TSInterfaceDeclaration' || type === 'TSTypeAliasDeclaration';
}

function isNode(value: unknown): value is Node {
  return typeof (value as Partial<Node> | null | undefined)?.type === 'string';
}

/** Every node that is still there when the code runs. Not recursive, since generated code can be very deep. */
export function placesIn(program: Node): Place[] {
  const places: Place[] = [{ node: program, parent: undefined, field: '' }];
  const add = (value: unknown, parent: Place, field: string): void => {
    if (isNode(value) && !isTypeOnly(value)) places.push({ node: value, parent, field });
  };
  for (const place of places) {
    for (const field of Object.keys(place.node)) {
      const value = place.node[field];
      if (typeof value !== 'object' || TYPE_FIELDS.has(field)) continue;
      if (Array.isArray(value)) for (const item of value) add(item, place, field);
      else add(value, place, field);
    }
  }
  return places;
}

export function child(node: Node, field: string): Node | undefined {
  const value = node[field];
  return isNode(value) ? value : undefined;
}

export function children(node: Node, field: string): (Node | undefined)[] {
  return ((node[field] ?? []) as unknown[]).map((item) => (isNode(item) ? item : undefined));
}

/** Nodes whose value is that of their `expression`. */
const WRAPPERS = /^(?:TS(?:As|Satisfies|NonNull)Expression|TSTypeAssertion|TypeCastExpression)$/;

export function unwrapped(node: Node | undefined): Node | undefined {
  if (node?.type === 'SequenceExpression') return unwrapped(children(node, 'expressions').at(-1));
  return node && WRAPPERS.test(node.type) ? unwrapped(child(node, 'expression')) : node;
}

/** The outermost expression that has the value of this one: `x` in `await (0, x as T)`. */
export function outermost(place: Place): Place {
  const { parent, node } = place;
  if (!parent) return place;
  const { type } = parent.node;
  const isLast = type === 'SequenceExpression' && children(parent.node, 'expressions').at(-1) === node;
  return isLast || type === 'AwaitExpression' || WRAPPERS.test(type) ? outermost(parent) : place;
}

/** The text of a string that is written out. */
export function literalText(given: Node | undefined): string | undefined {
  const node = unwrapped(given);
  if (node?.type === 'StringLiteral') return node['value'] as string;
  if (node?.type !== 'TemplateLiteral' || children(node, 'expressions').length > 0) return undefined;
  return (children(node, 'quasis')[0]?.['value'] as { cooked?: string }).cooked;
}

export function identifierName(node: Node | undefined): string | undefined {
  return node?.type === 'Identifier' ? (node['name'] as string) : undefined;
}

/** The name in a property, member, import or export, unless it is computed. */
export function nameIn(node: Node, field: string): string | undefined {
  const name = child(node, field);
  return literalText(name) ?? (node['computed'] ? undefined : identifierName(name));
}

type Member = Node & { readonly type: 'MemberExpression' | 'OptionalMemberExpression' };

export function isMember(node: Node | undefined): node is Member {
  return node?.type === 'MemberExpression' || node?.type === 'OptionalMemberExpression';
}

export function isCall({ type }: Node): boolean {
  return type === 'CallExpression' || type === 'OptionalCallExpression';
}

/** `f` for both `f(…)` and `x.f(…)`. */
export function calleeName(call: Node): string | undefined {
  const callee = unwrapped(child(call, 'callee'));
  if (callee?.type === 'Import') return 'import';
  return isMember(callee) ? nameIn(callee, 'property') : identifierName(callee);
}

/** Whether an identifier may stand for a variable, rather than name a property, an import or an export. */
export function mayBeVariable({ node, parent, field }: Place): boolean {
  if (node.type !== 'Identifier') return false;
  if (field === 'key' || field === 'property') return parent?.node['computed'] === true;
  if (parent?.node.type === 'TSQualifiedName') return field === 'left';
  return field !== 'imported' && field !== 'exported' && field !== 'label';
}
