/*
 * One fix for all that a rule finds in a file. ESLint applies only fixes that do not overlap, for ten rounds, and a fix
 * for each finding would overlap the others at the import.
 */
import type { Rule, Scope, SourceCode } from 'eslint';
import type { Node } from 'estree';
import { Bindings, isExported, US, usesOf } from '../code/bindings';
import {
  ancestorsOf,
  isWithin,
  parentOf,
  type Range,
  rangeOf,
  rangeWithBrackets,
  statementsOf,
  wrapped,
} from '../code/syntax';
import type { TestCall } from '../code/test-calls';
import { Edits, type Text, written } from './edits';
import { Imports, itemOf } from './imports';
import { Style } from './style';
import { contentOf, indentAt, spareIndents } from './unwrap';

export class FileFix {
  readonly source: SourceCode;
  readonly style: Style;
  readonly edits: Edits;
  readonly imports: Imports;
  private readonly dropped: Range[] = [];
  private readonly moved: Range[] = [];
  private readonly rewritten: Range[] = [];
  private readonly names: Set<string>;
  private readonly maybeUnused = new Set<Scope.Variable>();
  private fix: Rule.Fix | undefined;

  constructor({ sourceCode, filename }: Rule.RuleContext) {
    this.source = sourceCode;
    this.names = new Set(sourceCode.ast.tokens.map(({ value }) => value));
    this.style = new Style(sourceCode, filename);
    this.edits = new Edits(sourceCode);
    this.imports = new Imports(sourceCode, this.style, this.edits, (use) => this.isDropped(use));
  }

  replace(node: Node, text: Text, range: Range = rangeOf(node)): void {
    this.dropped.push(range);
    this.edits.replace(range, text);
  }

  /** Leaves only the code of one branch of an `if`, after the statement `first` if there is one. */
  unwrap(statement: Node, branch: Node, [start, end]: Range, first?: Text): void {
    const { source, style } = this;
    const [from, to] = contentOf(branch, source);
    const [opening, last] = [
      source.getFirstToken(statementsOf(branch)[0] ?? branch),
      source.getLastToken(statementsOf(branch).at(-1) ?? branch),
    ];
    const indent = indentAt(rangeOf(statement)[0], source);
    const lead = (): string =>
      first === undefined ? '' : `${written(first)}${style.endBefore(opening, statement)}${style.lineEnd}${indent}`;
    this.replace(statement, lead, [start, from]);
    for (const range of spareIndents(statement, branch, source)) this.edits.replace(range, '');
    const next = source.getTokenAfter(statement);
    if (last && last.value !== ';' && !style.semicolon)
      this.edits.insert(last.range[1], style.endBefore(next, statement));
    // A comment that ends the branch must not swallow what follows on the line of its brace.
    const isCut = last?.range[1] !== to && next?.loc.start.line === statement.loc?.end.line;
    this.replace(statement, isCut ? style.lineEnd + indent : '', [to, end]);
  }

  /** Gives the name that the variable has from now on, which is `wanted` with a number if the file has that already. */
  rename({ name, identifiers: [declared] }: Scope.Variable, wanted: string): string {
    if (wanted === name || !declared) return name;
    let free = wanted;
    for (let number = 2; this.names.has(free); number += 1) free = `${wanted}${number}`;
    this.names.add(free);
    this.edits.replace([rangeOf(declared)[0], rangeOf(declared)[0] + name.length], free);
    return free;
  }

  /** ESLint runs the rule again on what it has fixed, and what is inside this node will look different by then. */
  leaveToNextPass(node: Node): void {
    this.rewritten.push(rangeOf(node));
  }

  isLeftToNextPass(node: Node): boolean {
    return this.rewritten.some((range) => isWithin(node, range));
  }

  /** `range` has the comments that go with it. */
  remove(statement: Node, range?: Range): void {
    if (range) this.edits.widen(statement, range);
    this.dropped.push(rangeOf(statement));
    this.edits.remove(statement);
  }

  /** Says that the text of this node is written again somewhere, so that the variables in it are still in use. */
  keep(node: Node): void {
    this.moved.push(rangeOf(node));
  }

  /** Their declarations must have no side effect. */
  removeIfUnused(variables: Iterable<Scope.Variable>): void {
    for (const variable of variables) {
      const [module, name, ...rest] = new Bindings(this.source).pathOf(variable.identifiers[0] as Node) ?? [];
      // The fix may write a name of ours again.
      if (module !== US || name === undefined || rest.length > 0) this.maybeUnused.add(variable);
    }
  }

  /** Makes a call go to our `test` or `describe`. */
  useOurs({ call, head, fn }: TestCall): void {
    const [start, end] = rangeWithBrackets(wrapped(head), this.source);
    const before = this.source.text.slice(this.source.text.lastIndexOf('\n', start - 1) + 1, start);
    // Without semicolons, one stands before a line that starts with a bracket.
    const isGuarded = /^\s*;$/.test(before);
    const name = (): string => [this.imports.nameOf(fn.name, call), ...fn.modifiers].join('.');
    this.replace(head, name, [isGuarded ? start - 1 : start, end]);
  }

  /** Puts annotations first in the list of a call. */
  annotate({ call }: TestCall, annotations: Text): void {
    const [name, list] = call.arguments as [Node, Node];
    if (list.type === 'ArrayExpression') {
      this.edits.insert(rangeOf(list)[0] + 1, () => written(annotations) + (list.elements.length > 0 ? ', ' : ''));
    } else {
      const comma = this.source.getTokenAfter(name, ({ value }) => value === ',');
      const end = comma?.range[1] as number;
      const gap = /^\r?\n[ \t]*/.exec(this.source.text.slice(end))?.[0] ?? ' ';
      // In code that leaves an if, that line is about to lose indentation which this would keep.
      this.edits.insert(end, () => `${this.isLeftToNextPass(call) ? ' ' : gap}[${written(annotations)}],`);
    }
  }

  /** Call it once all changes are known. */
  readonly toFix = (): Rule.Fix => {
    if (this.fix) return this.fix;
    while (this.removeOneUnused());
    this.edits.settle();
    this.imports.write();
    return (this.fix = this.edits.toFix());
  };

  private isDropped(use: Node): boolean {
    const isAround = (range: Range): boolean => isWithin(use, range);
    return this.dropped.some(isAround) && !this.moved.some(isAround);
  }

  /** A comment must not go with it, and `...rest` would gain the member that it took. */
  private canGo(variable: Scope.Variable): boolean {
    const item = itemOf(variable);
    const list = parentOf(item);
    const hasRest = list.type === 'ObjectPattern' && list.properties.some(({ type }) => type === 'RestElement');
    const declaration = [item, ...ancestorsOf(item)].find(({ type }) => type.endsWith('Declaration')) as Node;
    return !isExported(variable) && !hasRest && this.source.getCommentsInside(declaration).length === 0;
  }

  private removeOneUnused(): boolean {
    const unused = [...this.maybeUnused].find(
      (each) => this.canGo(each) && usesOf(each).every((use) => this.isDropped(use)),
    );
    if (!unused) return false;
    this.maybeUnused.delete(unused);
    this.remove(itemOf(unused));
    return true;
  }
}
