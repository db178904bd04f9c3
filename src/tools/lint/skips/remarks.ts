/* What a person has already written of why a test is skipped: a comment, a log or the title of a stand-in. */
import type { SourceCode } from 'eslint';
import type { Comment, Node } from 'estree';
import { isWithin, type Range, rangeOf } from '../code/syntax';

const LONGEST_REASON = 200;
/** A directive, a docblock's tag, a licence, a rule of dashes, or code. */
const NOT_PROSE =
  /^\s*(?:eslint|prettier-|istanbul|[cv]8 |globals? )|(?:^|\s)@[a-z]|copyright|licen[cs]e|[-=]{3}|[;{}]\s*$/im;
const SAYS_IT_SKIPS = /^\W*skip(?:ping|ped)?(?: (?:this |these |the )?tests?)?\s*[\]:,–—-]+\s*/i;

export interface Remark {
  readonly reason: string | undefined;
  /** The node, with the comments around it that have become the reason. */
  readonly range: Range;
}

export function asReason(text: string): string | undefined {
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

function proseOf(comments: readonly Comment[]): string | undefined {
  const texts = comments.map(({ value }) => value.replace(/^\s*\*+/gm, ''));
  const reason = texts.some((text) => NOT_PROSE.test(text)) ? undefined : asReason(texts.join(' '));
  return reason !== undefined && reason.length <= LONGEST_REASON ? reason : undefined;
}

/**
 * For a node that the fix rewrites, apart from the text in `kept`. The comments beside a statement count too. `undefined`
 * if one inside it would be lost.
 */
export function remarkOn(node: Node, kept: readonly Range[], source: SourceCode): Remark | undefined {
  const inside = source.getCommentsInside(node).filter((each) => !kept.some((range) => isWithin(each, range)));
  const isStatement = /(?:Statement|Declaration)$/.test(node.type);
  const after = source.getCommentsAfter(node).filter(({ loc }) => loc?.start.line === node.loc?.end.line);
  const all = isStatement ? [...commentsAbove(node, source), ...inside, ...after] : inside;
  const reason = proseOf(all);
  const [start, end] = rangeOf(node);
  if (reason !== undefined)
    return {
      reason,
      range: [Math.min(start, rangeOf(all[0] as Comment)[0]), Math.max(end, rangeOf(all.at(-1) as Comment)[1])],
    };
  const own = proseOf(inside);
  return own !== undefined || inside.length === 0 ? { reason: own, range: [start, end] } : undefined;
}
