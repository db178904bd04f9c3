/* Finds out what a name stands for, as far as imports and constants show it. */
import type { Scope, SourceCode } from 'eslint';
import type { CallExpression, Function as FunctionNode, Identifier, Node } from 'estree';
import { ancestorsOf, isFunction, isWithin, keyOf, parentOf, rangeOf, statementsOf, textIn, unwrapped } from './syntax';

export const US = 'jest-jupiter';

/** A global or a module, and then its members: `['process', 'env', 'CI']`, `['jest-jupiter', 'test']`. */
export type Path = readonly (string | undefined)[];

export function variableNamed(name: string, at: Node, source: SourceCode): Scope.Variable | undefined {
  for (let scope: Scope.Scope | null = source.getScope(at); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    // ESLint lists the configured globals as variables that have no definition.
    if (variable) return variable.defs.length > 0 ? variable : undefined;
  }
  return undefined;
}

/** Where a variable is read. */
export function usesOf({ references }: Scope.Variable): Identifier[] {
  return references.filter(({ init }) => !init).map(({ identifier }) => identifier as Identifier);
}

function isInBody(statement: Node): boolean {
  const parent = parentOf(statement);
  return /^(?:Program|Export)/.test(parent.type) || (parent.type === 'BlockStatement' && isFunction(parentOf(parent)));
}

/** Whether it keeps the value that it was declared with. */
export function isConstant({ defs, references }: Scope.Variable): boolean {
  const [definition] = defs;
  // A `var` in an `if` may never be set, and one in a loop is set again.
  const isSet =
    definition?.type !== 'Variable' ||
    (!!definition.node.init && (definition.parent.kind !== 'var' || isInBody(definition.parent)));
  return defs.length === 1 && isSet && references.every((reference) => reference.init || !reference.isWrite());
}

/** Whether the code at a node runs only after a variable's declaration has. A declared function can be called above it. */
export function isDeclaredBefore(
  variable: Scope.Variable,
  at: Node,
  source: SourceCode,
  callers: readonly Node[] = [],
): boolean {
  const declared = variable.identifiers[0] as Node;
  if (rangeOf(declared)[1] > rangeOf(at)[0]) return false;
  const hoisted = ancestorsOf(at).filter(
    (node) => node.type === 'FunctionDeclaration' && !isWithin(declared, rangeOf(node)),
  );
  return hoisted.every((fn) => {
    const names = callers.includes(fn)
      ? []
      : source.getDeclaredVariables(fn).filter(({ defs }) => defs[0]?.type === 'FunctionName');
    const uses = names.flatMap(usesOf);
    return uses.every((use) => isDeclaredBefore(variable, use, source, [...callers, fn]));
  });
}

export function isExported({ defs: [definition] }: Scope.Variable): boolean {
  const declaration = (definition?.type === 'Variable' ? definition.parent : definition?.node) as Node;
  return parentOf(declaration).type.startsWith('Export');
}

/** The module that `require('name')` loads. */
export function requiredBy(given: Node | null | undefined): string | undefined {
  const node = given && unwrapped(given);
  const isRequire =
    node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require';
  return isRequire ? textIn(node.arguments[0]) : undefined;
}

/** Only the modules that we know keep their names, or `node:test` would pass for the global `test`. */
function modulePath(specifier: unknown): Path {
  const name = String(specifier).replace(/^node:/, '');
  return [/^(?:os$|process$|@jest\/|jest-jupiter)/.test(name) ? name : `module ${name}`];
}

/** Follows names to what they were declared with, and remembers the variables on the way. */
export class Bindings {
  readonly followed = new Set<Scope.Variable>();

  constructor(readonly source: SourceCode) {}

  /** The expression behind a constant, or behind a call such as `isWindows()`. Or else the node itself. */
  valueOf(given: Node): Node {
    const node = unwrapped(given);
    if (node.type === 'CallExpression') return this.resultOf(node) ?? node;
    const definition = node.type === 'Identifier' ? this.constantFor(node) : undefined;
    if (definition?.type !== 'Variable' || definition.node.id !== definition.name) return node;
    return this.valueOf(definition.node.init as Node);
  }

  /** The function that a node is, or names for good. */
  functionOf(given: Node): (FunctionNode & Node) | undefined {
    const node = unwrapped(given).type === 'CallExpression' ? given : this.valueOf(given);
    const definition = node.type === 'Identifier' ? this.constantFor(node) : undefined;
    const fn = definition?.type === 'FunctionName' ? (definition.node as Node) : node;
    return isFunction(fn) ? fn : undefined;
  }

  pathOf(given: Node): Path | undefined {
    const node = unwrapped(given);

    if (node.type === 'MemberExpression') return this.member(node.object, keyOf(node));
    const required = requiredBy(node);
    if (required !== undefined) return modulePath(required);
    if (node.type !== 'Identifier') return undefined;
    if (!variableNamed(node.name, node, this.source)) return /^global(?:This)?$/.test(node.name) ? [] : [node.name];
    const definition = this.constantFor(node);
    if (definition?.type === 'ImportBinding') return importedPath(definition.node);
    return definition?.type === 'Variable' ? this.declaredPath(definition.name) : undefined;
  }

  /** The name under which we export what this node is. */
  ourExport(node: Node): string | undefined {
    const [module, name, ...rest] = this.pathOf(node) ?? [];
    return module === US && rest.length === 0 ? name : undefined;
  }

  /** What a function with no parameters returns, if that is all that it does, and it cannot come to call itself. */
  private resultOf({ callee, arguments: given }: CallExpression): Node | undefined {
    const trial = new Bindings(this.source);
    const fn = given.length === 0 ? trial.functionOf(callee) : undefined;
    const [only, ...rest] = statementsOf(fn?.body);
    const result = only?.type === 'ReturnStatement' ? only.argument : only;
    if (!fn || fn.async || fn.generator || fn.params.length + rest.length > 0 || !result) return undefined;
    const namesLaterFunction = ({ value }: { value: string }): boolean =>
      !!variableNamed(value, fn, this.source)?.defs.some(
        ({ type, node }) => type === 'FunctionName' && rangeOf(node)[1] >= rangeOf(fn)[1],
      );
    if (
      !/^(?:Binary|Logical|Unary|Call|Member)Expression$/.test(result.type) ||
      this.source.getTokens(result).some(namesLaterFunction)
    )
      return undefined;
    for (const variable of trial.followed) this.followed.add(variable);
    return this.valueOf(result);
  }

  private constantFor(node: Identifier): Scope.Definition | undefined {
    const variable = variableNamed(node.name, node, this.source);
    const [definition] = variable?.defs ?? [];
    if (!variable || !isConstant(variable)) return undefined;
    // Before its declaration has ended, a name does not have that value.
    if (definition?.type === 'Variable' && definition.name !== node && rangeOf(definition.node)[1] > rangeOf(node)[0])
      return undefined;
    const isVar = definition?.type === 'Variable' && definition.parent.kind === 'var' && definition.name !== node;
    if (isVar && !isDeclaredBefore(variable, node, this.source)) return undefined;
    this.followed.add(variable);
    return definition;
  }

  private member(object: Node, key: string | undefined): Path | undefined {
    const path = this.pathOf(object);
    return path && [...path, key];
  }

  /** `pattern` is a declared name, or the braces around one. */
  private declaredPath(pattern: Node): Path | undefined {
    const parent = parentOf(pattern);
    if (parent.type === 'VariableDeclarator') return parent.init ? this.pathOf(parent.init) : undefined;
    if (parent.type !== 'Property') return undefined;
    const outer = this.declaredPath(parentOf(parent));
    return outer && [...outer, keyOf({ computed: parent.computed, property: parent.key })];
  }
}

function importedPath(specifier: Node): Path | undefined {
  // TypeScript's `import name = require('module')` is a statement of its own.
  const { moduleReference } = specifier as { moduleReference?: { expression?: Node } };
  if (moduleReference) return moduleReference.expression && modulePath(textIn(moduleReference.expression));
  const declaration = parentOf(specifier);
  if (declaration.type !== 'ImportDeclaration') return undefined;
  const path = modulePath(declaration.source.value);
  return specifier.type === 'ImportSpecifier'
    ? [...path, keyOf({ computed: false, property: specifier.imported })]
    : path;
}
