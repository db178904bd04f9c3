/* Finds the built-in conditions that mean exactly what an expression does. */
import type { BinaryExpression, Node } from 'estree';
import { escapeRegExp } from '../../../support/text/regex';
import { type Bindings, variableNamed } from '../code/bindings';
import { textIn } from '../code/syntax';
import type { Style } from '../fixing/style';
import type { Changes, Moment } from './changes';
import { type BuiltIn, onHost } from './on-host';

/** `enabledIfEnv` with no pattern would skip for "0" and "false", which are truthy. So is a line break. */
const NOT_EMPTY = { code: '/.+/s' };
const ANY_VALUE = { code: '/.*/' };

export class BuiltIns {
  constructor(
    private readonly bindings: Bindings,
    private readonly changes: Changes,
    private readonly moment: Moment,
    private readonly style: Style,
  ) {}

  /** Conditions that all hold exactly where `condition` is truthy, or with `negated`, where it is not. */
  for(condition: Node, negated: boolean): BuiltIn[] | undefined {
    const { bindings } = this;
    const node = bindings.valueOf(condition);
    const single =
      (this.changes.fakesHost ? undefined : onHost(node, negated, bindings)) ?? this.onVariable(node, negated);
    if (single) return [single];
    if (node.type === 'UnaryExpression' && node.operator === '!') return this.for(node.argument, !negated);
    if (node.type === 'CallExpression' && bindings.pathOf(node.callee)?.join() === 'Boolean') {
      return node.arguments.length === 1 ? this.for(node.arguments[0] as Node, negated) : undefined;
    }
    if (node.type !== 'LogicalExpression' || node.operator === '??') return undefined;
    const [left, right] = [this.for(node.left, negated), this.for(node.right, negated)];
    if (!left || !right) return undefined;
    if ((node.operator === '&&') !== negated) return [...left, ...right];
    const alternatives = [left, right].flatMap((all): BuiltIn['args'] => {
      const [only] = all as [BuiltIn];
      if (all.length > 1) return [{ name: 'compose', args: all }];
      return only.name === 'anyOf' ? only.args : [only];
    });
    return [{ name: 'anyOf', args: alternatives }];
  }

  private onVariable(node: Node, negated: boolean): BuiltIn | undefined {
    if (node.type !== 'BinaryExpression')
      return this.style.hasDotAllFlag ? this.matching(this.variableIn(node), NOT_EMPTY, negated) : undefined;
    return (
      this.onComparison(node, node.left, node.right, negated) ?? this.onComparison(node, node.right, node.left, negated)
    );
  }

  private onComparison({ operator }: BinaryExpression, read: Node, other: Node, negated: boolean): BuiltIn | undefined {
    if (!/^[=!]==?$/.test(operator)) return undefined;
    const runsIfEqual = operator.startsWith('=') !== negated;
    const value = this.bindings.valueOf(other);
    const isUndefined =
      value.type === 'Identifier' &&
      value.name === 'undefined' &&
      !variableNamed(value.name, value, this.bindings.source);
    const isNull = value.type === 'Literal' && value.raw === 'null' && operator.length === 2;
    if (isUndefined || isNull) return this.matching(this.variableIn(read), ANY_VALUE, runsIfEqual);
    const text = textIn(value);
    return text?.trim() ? this.matching(this.variableIn(read), escapeRegExp(text), !runsIfEqual) : undefined;
  }

  private matching(name: string | undefined, pattern: BuiltIn['args'][0], negated: boolean): BuiltIn | undefined {
    return name === undefined ? undefined : { name: negated ? 'disabledIfEnv' : 'enabledIfEnv', args: [name, pattern] };
  }

  /** The environment variable that a node reads, if a built-in would find it the same. */
  private variableIn(given: Node): string | undefined {
    const node = this.bindings.valueOf(given);
    const [root, member, name, ...rest] = this.bindings.pathOf(node) ?? [];
    if (root !== 'process' || member !== 'env' || !name?.trim() || rest.length > 0) return undefined;
    // A name that was destructured got its value where it is declared.
    const declared =
      node.type === 'Identifier' ? variableNamed(node.name, node, this.bindings.source)?.identifiers[0] : undefined;
    return this.changes.keepsVariable(name, declared ?? node, this.moment) ? name : undefined;
  }
}
