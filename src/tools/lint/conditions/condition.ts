/* A condition in the user's code, and the annotations or the assumption that say the same. */
import type { AST } from 'eslint';
import type { Node } from 'estree';
import { Bindings, isConstant, isDeclaredBefore, variableNamed } from '../code/bindings';
import { isWithin, rangeOf, unwrapped } from '../code/syntax';
import type { FileFix } from '../fixing/file-fix';
import { Booleans } from './booleans';
import { BuiltIns } from './built-ins';
import type { Changes, Moment } from './changes';
import type { BuiltIn } from './on-host';
import { Wording } from './wording';

const OPPOSITES: Readonly<Record<string, string>> = { '===': '!==', '!==': '===', '==': '!=', '!=': '==' };

/** The names and the keys in brackets, apart from `process`, `os` and their members. */
export function wordsIn(tokens: readonly AST.Token[]): string[] {
  return tokens.flatMap(({ type, value }, position) => {
    const before = tokens[position - 1]?.value;
    if (type === 'String') return before === '[' ? value.slice(1, -1) : [];
    const root = before === '.' ? tokens[position - 2]?.value : value;
    return type === 'Identifier' && !/^(?:process|os|undefined)$/.test(root ?? '') ? value : [];
  });
}

/** What the conversions of one file share. */
export interface Converting {
  readonly fix: FileFix;
  readonly changes: Changes;
}

export class Condition {
  readonly builtIns: readonly BuiltIn[] | undefined;
  private readonly fix: FileFix;
  private readonly bindings: Bindings;
  private readonly node: Node;
  /** Whether the test runs where `node` is falsy. */
  private readonly negated: boolean;

  constructor(written: Node, negated: boolean, moment: Moment, { fix, changes }: Converting) {
    let node = written;
    for (; node.type === 'UnaryExpression' && node.operator === '!'; node = node.argument) negated = !negated;
    [this.fix, this.node, this.negated, this.bindings] = [fix, node, negated, new Bindings(fix.source)];
    this.builtIns = new BuiltIns(this.bindings, changes, moment, fix.style).for(node, negated);
  }

  /** Whether it has the same value at another place, and whenever it is worked out. */
  isSameAt(at: Node, node: Node = this.node): boolean {
    const inner = unwrapped(node);
    if (inner.type === 'Literal') return true;
    if (inner.type === 'UnaryExpression') return this.isSameAt(at, inner.argument);
    if (inner.type === 'LogicalExpression' || (inner.type === 'BinaryExpression' && !inner.operator.startsWith('in'))) {
      return this.isSameAt(at, inner.left) && this.isSameAt(at, inner.right);
    }
    if (inner.type !== 'Identifier') return false;
    const [variable, there] = [inner, at].map((place) => variableNamed(inner.name, place, this.fix.source));
    if (!variable) return inner.name === 'undefined' && !there;
    // The module that exports a name may change it later.
    const isOwn = variable.defs[0]?.type !== 'ImportBinding';
    return variable === there && isOwn && isConstant(variable) && isDeclaredBefore(variable, at, this.fix.source);
  }

  /** The items of a list for the call at a node. With `asOne`, they are joined into one annotation. */
  annotations(at: Node, { asOne = false, reason }: { asOne?: boolean; reason?: string } = {}): () => string {
    const { fix, builtIns, negated } = this;
    const options = (text: string | undefined): BuiltIn['args'] =>
      text ? [{ code: `{ reason: ${fix.style.quoted(text)} }` }] : [];
    if (!builtIns) {
      const args = [{ code: this.asBoolean(this.node) }, ...options(reason ?? this.reason())];
      return () => this.call({ name: negated ? 'disabledIf' : 'enabledIf', args }, at);
    }
    fix.removeIfUnused(this.bindings.followed);
    const all = builtIns.map(({ name, args }) => ({ name, args: [...args, ...options(reason)] }));
    const items = asOne && all.length > 1 ? [{ name: 'compose', args: all }] : all;
    return () => items.map((each) => this.call(each, at)).join(', ');
  }

  /** Always `assumeTrue`, which narrows types as the `if` did. */
  assumption(at: Node, reason: string | undefined = this.reason()): () => string {
    const code = this.negated ? this.asOpposite(this.node) : this.asAssumed(this.node);
    return () => this.call({ name: 'assumeTrue', args: [{ code }, ...(reason ? [reason] : [])] }, at);
  }

  /** In words. */
  runsWhere(): string {
    return new Wording(this.fix.source).of(this.node, !this.negated);
  }

  /** The names and keys that it reads, itself or through a constant. */
  words(): string[] {
    const { source } = this.fix;
    const named = source.getTokens(this.node).map(({ value }) => variableNamed(value, this.node, source));
    const declarations = [...named, ...this.bindings.followed].flatMap((variable): Node[] => {
      const [definition] = variable?.defs ?? [];
      return definition?.type === 'Variable' && this.isBoolean(definition.node.init ?? definition.name)
        ? [definition.node]
        : [];
    });
    return [this.node, ...declarations].flatMap((node) => wordsIn(source.getTokens(node)));
  }

  /** Whether a comment inside `around` would be lost if only the condition's text were kept. */
  losesComment(around: Node): boolean {
    const comments = this.fix.source.getCommentsInside(around);
    return comments.some((comment) => this.builtIns ?? !isWithin(comment, rangeOf(this.node)));
  }

  private call({ name, args }: BuiltIn, at: Node): string {
    const texts = args.map((arg) => {
      if (typeof arg === 'string') return this.fix.style.quoted(arg);
      return 'code' in arg ? arg.code : this.call(arg, at);
    });
    return `${this.fix.imports.nameOf(name, at)}(${texts.join(', ')})`;
  }

  private reason(): string | undefined {
    return this.node.type === 'Literal' ? undefined : new Wording(this.fix.source).of(this.node, this.negated);
  }

  private isBoolean(node: Node): boolean {
    return new Booleans(this.fix.source).has(node);
  }

  /** `enabledIf` takes a function or a text for something to call or load, and refuses other values. */
  private asBoolean(node: Node): string {
    return this.isBoolean(node) ? this.text(node) : `!!${this.operand(node)}`;
  }

  /** An assumption takes any value but a function or a promise. */
  private asAssumed(node: Node): string {
    const isText = new Bindings(this.fix.source).pathOf(node)?.slice(0, 2).join() === 'process,env';
    return isText ? this.text(node) : this.asBoolean(node);
  }

  private asOpposite(node: Node): string {
    const { source } = this.fix;
    if (node.type === 'UnaryExpression' && node.operator === '!') return this.asAssumed(node.argument);
    if (node.type === 'LogicalExpression' && node.operator === '||' && source.getCommentsInside(node).length === 0) {
      const isLoose = (side: Node): boolean =>
        side.type === 'UnaryExpression' && side.argument.type === 'LogicalExpression';
      return [node.left, node.right]
        .map((side) => (isLoose(side) ? `(${this.asOpposite(side)})` : this.asOpposite(side)))
        .join(' && ');
    }
    const opposite = node.type === 'BinaryExpression' && OPPOSITES[node.operator];
    if (!opposite) return `!${this.operand(node)}`;
    const operator = source.getTokenAfter(node.left, ({ value }) => value === node.operator);
    const [start, end] = (operator?.range ?? []).map((position) => position - rangeOf(node)[0]);
    return this.text(node).slice(0, start) + opposite + this.text(node).slice(end);
  }

  private operand(node: Node): string {
    const isTight = /^(?:Identifier|Literal|(?:Member|Call|Chain|Unary|Await)Expression)$/.test(node.type);
    return isTight ? this.text(node) : `(${this.text(node)})`;
  }

  private text(node: Node): string {
    this.fix.keep(this.node);
    return this.fix.source.getText(node);
  }
}
