/* What a person has already written of why a test is skipped: a comment, a log or the title of a stand-in. */
import type { SourceCode } from 'eslint';
import type { Comment, Node } from 'estree';
import { isWithin, type Range, rangeOf } from '../code/syntax';

const LONGEST_REASON = 200;
/** A directive, a docblock's tag, a licence, a rule of dashes, or code. */
const NOT_PROSE =
  /^\s*(?:eslint|prettier-|istanbul|[cv]8 |globals? )|(?:^|\s)@[a-z]|\b(?:todo|fixme)\b|copyright|licen[cs]e|[-=]{3}|[;{}]\s*$/im;
const SAYS_IT_SKIPS = /^\W*skip(?:ping|ped)?(?: (?:this |these |the )?tests?)?\s*[\]:,–—-]+\s*/i;

/** The condition says as much. */
const SAYS_NO_MORE = /^\W*(?:skip(?:ping|ped)?|only|not)(?: this| these)?(?: tests?)?(?: (?:on|in|for) \w+)?\W*$/i;
const FOR_NEXT_LINE = /eslint-disable-next-line|(?:istanbul|[cv]8) ignore|@ts-(?:expect-error|ignore)|prettier-ignore/;

export interface Remark {
  readonly reason: string | undefined;
  /** The node, with the comments around it that have become the reason. */
  readonly range: Range;
}

export function asReason(text: string): string | undefined {
  if (SAYS_NO_MORE.test(text)) return undefined;
  return (
    text
      .replace(/\s+/g, ' ')
      .trim()
      .replace(SAYS_IT_SKIPS, '')
      .replace(/(?<!\.)\.$/, '') || undefined
  );
}

/** Those on lines of their own, with no blank line between them and the node. */
function commentsAbove(node: Node, source: SourceCode): Comment[] {
  const above: Comment[] = [];
  for (const comment of source.getCommentsBefore(node).toReversed()) {
    const { start, end } = comment.loc as NonNullable<Comment['loc']>;
    const startsLine = source.lines[start.line - 1]?.slice(0, start.column).trim() === '';
    if (!startsLine || end.line + 1 !== (above[0] ?? node).loc?.start.line) break;
    above.unshift(comment);
  }
  return above;
}

function textOf(comments: readonly Comment[]): string {
  return comments.map(({ value }) => value.replace(/^\s*\*+/gm, '').trim()).join('\n');
}

/** Whether the comments may explain a skip. One word, such as "Arrange", is a heading. */
function areProse(comments: readonly Comment[]): boolean {
  const text = textOf(comments);
  return SAYS_NO_MORE.test(text) || (/\s/.test(text) && text.length <= LONGEST_REASON && !NOT_PROSE.test(text));
}

/**
 * For a node that the fix rewrites, apart from the text in `kept`. The comments beside a statement count too. `undefined`
 * if one inside it would be lost, or one above it would come to apply to another line.
 */
export function remarkOn(node: Node, kept: readonly Range[], source: SourceCode): Remark | undefined {
  const inside = source.getCommentsInside(node).filter((each) => !kept.some((range) => isWithin(each, range)));
  const isStatement = /(?:Statement|Declaration)$/.test(node.type);
  const after = source.getCommentsAfter(node).filter(({ loc }) => loc?.start.line === node.loc?.end.line);
  const above = isStatement ? commentsAbove(node, source) : [];
  if (FOR_NEXT_LINE.test(textOf(above))) return undefined;
  // What heads a file is about the file.
  const beside = isStatement ? [...(source.getTokenBefore(node) ? above : []), ...inside, ...after] : inside;
  const taken = areProse(beside) ? beside : inside;
  if (taken.length > 0 && !areProse(taken)) return undefined;
  const [start, end] = rangeOf(node);
  const range: Range = [Math.min(start, rangeOf(taken[0] ?? node)[0]), Math.max(end, rangeOf(taken.at(-1) ?? node)[1])];
  return { reason: asReason(textOf(taken)), range };
}
