/* Whether an expression is sure to be a boolean, and so needs no `!!`. */
import type { Scope, SourceCode } from 'eslint';
import type { Function as FunctionNode, Node } from 'estree';
import { Bindings, variableNamed } from '../code/bindings';
import { isFunction, methodCall, unwrapped } from '../code/syntax';

const BOOLEAN_METHOD =
  /^(?:includes|startsWith|endsWith|test|some|every|has|hasOwn|hasOwnProperty|isArray|existsSync|satisfies|gte?|lte?)$/;

type Typed = { typeAnnotation?: Typed; returnType?: Typed; type?: string } | undefined;

function saysBoolean(annotation: Typed): boolean {
  return annotation?.typeAnnotation?.type === 'TSBooleanKeyword';
}

/** What a statement may return. `undefined` stands for going on past it, or for what is too hard to follow. */
function resultsOf(statement: Node | null | undefined): (Node | undefined)[] {
  switch (statement?.type) {
    case 'ReturnStatement':
      return [statement.argument ?? statement];
    case 'BlockStatement': {
      const each = statement.body.map(resultsOf);
      return [...each.slice(0, -1).flat().filter(Boolean), ...(each.at(-1) ?? [undefined])];
    }
    case 'IfStatement':
      return [statement.consequent, statement.alternate].flatMap(resultsOf);
    case 'TryStatement':
      return statement.finalizer ? [statement] : [statement.block, statement.handler?.body].flatMap(resultsOf);
    default:
      // A loop or a switch may return anything.
      return [
        statement && !/^(?:Expression|Empty)Statement$|Declaration$/.test(statement.type) ? statement : undefined,
      ];
  }
}

export class Booleans {
  /** Those that are being looked at. One that leads back to itself is not known. */
  private readonly open = new Set<Node>();

  constructor(private readonly source: SourceCode) {}

  has(given: Node | null | undefined): boolean {
    if (!given || this.open.has(given)) return false;
    this.open.add(given);
    const isBoolean = this.check(unwrapped(given)) && !this.source.getText(given).includes('?.');
    this.open.delete(given);
    return isBoolean;
  }

  private check(node: Node): boolean {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'boolean';
      case 'UnaryExpression':
        return node.operator === '!';
      case 'BinaryExpression':
        return /^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(node.operator);
      case 'LogicalExpression':
        return this.has(node.left) && this.has(node.right);
      case 'Identifier':
        return this.holdsOnlyBooleans(variableNamed(node.name, node, this.source), node);
      case 'CallExpression': {
        const bindings = new Bindings(this.source);
        const path = bindings.pathOf(node.callee) ?? [];
        const isKnown = path.join() === 'Boolean' || BOOLEAN_METHOD.test(methodCall(node)?.name ?? path[1] ?? '');
        return isKnown || this.returnsBoolean(bindings.functionOf(node.callee));
      }
      default:
        return false;
    }
  }

  private holdsOnlyBooleans(variable: Scope.Variable | undefined, use: Node): boolean {
    const [definition] = variable?.defs ?? [];
    if (definition?.type === 'Parameter') return saysBoolean((definition.name as Typed)?.typeAnnotation);
    if (definition?.type !== 'Variable' || definition.node.id !== definition.name || !definition.node.init)
      return false;
    // A var is undefined until its declaration has run.
    if (definition.parent.kind === 'var' && new Bindings(this.source).valueOf(use) === use) return false;
    if (saysBoolean((definition.name as Typed)?.typeAnnotation)) return true;
    return !!variable?.references.every(
      (reference) => !reference.isWrite() || (!reference.isRead() && this.has(reference.writeExpr as Node)),
    );
  }

  private returnsBoolean(fn: (FunctionNode & Node) | undefined): boolean {
    if (!isFunction(fn) || fn.async || fn.generator) return false;
    if (saysBoolean((fn as Typed)?.returnType)) return true;
    return (fn.body.type === 'BlockStatement' ? resultsOf(fn.body) : [fn.body]).every((result) => this.has(result));
  }
}
