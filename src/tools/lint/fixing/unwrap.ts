/* Takes the code of a branch out of its `if`. */
import type { SourceCode } from 'eslint';
import type { Node } from 'estree';
import { type Range, rangeOf } from '../code/syntax';

/** From its first statement or comment to its last. */
export function contentOf(branch: Node, source: SourceCode): Range {
  const tokens = source.getTokens(branch, { includeComments: true });
  const inner = branch.type === 'BlockStatement' ? tokens.slice(1, -1) : tokens;
  return [rangeOf(inner[0] ?? branch)[0], rangeOf(inner.at(-1) ?? branch)[1]];
}

export function indentAt(position: number, { text }: SourceCode): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', position - 1) + 1, position))?.[0] ?? '';
}

/** The indentation that the later lines of a branch lose. A line that starts inside a text is part of its value. */
export function spareIndents(statement: Node, branch: Node, source: SourceCode): Range[] {
  const [start, end] = contentOf(branch, source);
  const width = indentAt(start, source).length - indentAt(rangeOf(statement)[0], source).length;
  if (width <= 0) return [];
  const texts = source.getTokens(branch).filter(({ loc }) => loc.start.line !== loc.end.line);
  const lines = [...source.text.slice(start, end).matchAll(new RegExp(`(?<=\\n)[ \\t]{1,${width}}`, 'g'))];
  return lines
    .map(({ 0: indent, index }): Range => [start + index, start + index + indent.length])
    .filter(([from]) => !texts.some(({ range }) => range[0] < from && from < range[1]));
}
