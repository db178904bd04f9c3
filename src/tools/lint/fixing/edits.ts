/* Collects changes to one file, and makes one fix of them. */
import type { Rule, SourceCode } from 'eslint';
import type { Node } from 'estree';
import { parentOf, type Range, rangeOf } from '../code/syntax';

/** A function is called at the end, once it is known which names are free. */
export type Text = string | (() => string);

interface Edit {
  readonly range: Range;
  readonly text: Text;
}

export function written(text: Text): string {
  return typeof text === 'string' ? text : text();
}

/** The list that a declared name, or a declarator, is an item of. */
function siblingsOf(item: Node): readonly Node[] {
  const parent = parentOf(item);
  if (parent.type === 'ImportDeclaration') return parent.specifiers.filter(({ type }) => type === item.type);
  if (parent.type === 'ObjectPattern') return parent.properties;
  return parent.type === 'VariableDeclaration' ? parent.declarations : [];
}

export class Edits {
  private edits: Edit[] = [];
  private readonly removed = new Set<Node>();
  private readonly extents = new Map<Node, Range>();

  constructor(private readonly source: SourceCode) {}

  replace(range: Range, text: Text): void {
    this.edits.push({ range, text });
  }

  insert(position: number, text: Text): void {
    this.replace([position, position], text);
  }

  /** Removes a statement or a declared name, and the declaration too once it declares nothing. */
  remove(node: Node): void {
    this.removed.add(node);
    const parent = parentOf(node);
    const items = parent.type === 'ImportDeclaration' ? parent.specifiers : siblingsOf(node);
    const isEmpty = items.length > 0 && items.every((item) => this.removed.has(item));
    if (isEmpty) this.remove(parent.type === 'ObjectPattern' ? parentOf(parent) : parent);
  }

  /** If the statement is removed, so are the comments around it in this range. */
  widen(statement: Node, range: Range): void {
    this.extents.set(statement, range);
  }

  /** Calls the functions among the texts. */
  settle(): void {
    this.edits = this.edits.map(({ range, text }) => ({ range, text: written(text) }));
  }

  toFix(): Rule.Fix {
    const edits = [...this.edits, ...this.removals()].sort(
      (a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1],
    );
    const start = edits[0]?.range[0] ?? 0;
    let [end, fixed] = [start, ''];
    for (const { range, text } of edits) {
      fixed += this.source.text.slice(end, Math.max(end, range[0])) + written(text);
      end = Math.max(end, range[1]);
    }
    return { range: [start, end], text: fixed };
  }

  private removals(): Edit[] {
    const ranges = [...this.removed].map((node) =>
      siblingsOf(node).length > 0 ? this.itemRange(node) : this.lineRange(node),
    );
    const joined: Range[] = [];
    for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
      const last = joined.at(-1);
      if (last && start <= last[1]) last[1] = Math.max(last[1], end);
      else joined.push([start, end]);
    }
    return joined.map((range) => ({ range: this.withSpareBlankLine(range), text: '' }));
  }

  /** With the comma on one side of it. */
  private itemRange(item: Node): Range {
    if (/^Import(?:Default|Namespace)/.test(item.type)) {
      const [before, after] = [this.source.getTokenBefore(item), this.source.getTokenAfter(item)];
      if (after?.value === ',') return [rangeOf(item)[0], this.source.getTokenAfter(after)?.range[0] as number];
      if (before?.value === ',') return [before.range[0], rangeOf(item)[1]];
    }
    const items = siblingsOf(item);
    const position = items.indexOf(item);
    const isKept = (each: Node): boolean => !this.removed.has(each);
    const [start, end] = rangeOf(item);
    if (items.slice(position).some(isKept)) return [start, rangeOf(items[position + 1] as Node)[0]];
    return position > 0 ? [rangeOf(items[position - 1] as Node)[1], end] : [start, end];
  }

  /** With its lines, if nothing else is on them. */
  private lineRange(statement: Node): Range {
    const { source } = this;
    const [start, wholeEnd] = this.extents.get(statement) ?? rangeOf(statement);
    const [last, next] = [source.getLastToken(statement), source.getTokenAfter(statement)];
    const before = last && source.getTokenBefore(last);
    // Such a semicolon keeps the next statement from joining the one before this.
    const guardsNext = /^[([`/+-]/.test(next?.value ?? '') && !/^[;{]?$/.test(this.keptTokenBefore(statement) ?? '');
    const isOnNextLine = before?.loc.end.line !== last?.loc.start.line;
    const end = last?.value === ';' && before && (isOnNextLine || guardsNext) ? before.range[1] : wholeEnd;
    const indent = /(?<=^|\n)[ \t]*$/.exec(source.text.slice(source.text.lastIndexOf('\n', start - 1) + 1, start));
    const [rest = '', lineEnd] = /^[ \t]*(\r?\n)?/.exec(source.text.slice(end)) ?? [];
    if (indent && lineEnd) return [start - indent[0].length, end + rest.length];
    return [start, end + rest.length - (lineEnd?.length ?? 0)];
  }

  private keptTokenBefore(statement: Node): string | undefined {
    const token = this.source.getTokenBefore(statement);
    const gone = [...this.removed].find(
      (node) => siblingsOf(node).length === 0 && rangeOf(node)[1] === token?.range[1],
    );
    return gone ? this.keptTokenBefore(gone) : token?.value;
  }

  /** Leaves no blank line at the start of a block, and never two together. */
  private withSpareBlankLine([start, end]: Range): Range {
    const { text } = this.source;
    const isReplaced = this.edits.some(
      ({ range: [from, to], text: added }) =>
        from === to && from >= start && from <= end && !/\n\r?\n$/.test(written(added)),
    );
    const followsGap = /(?:^|\{\r?\n|\n\r?\n)$/.test(text.slice(Math.max(0, start - 4), start));
    const blank = followsGap && !isReplaced && text[end - 1] === '\n' ? /^\r?\n/.exec(text.slice(end)) : null;
    return [start, end + (blank?.[0].length ?? 0)];
  }
}
