import { show, stopError } from '../../support/errors/misuse';
import { LINE_END } from '../../support/text/lines';
import { tagNameProblem, unknownTagProblem } from './names';

/** A comment that seems meant to tag the file. */
const TAGS_COMMENT = /^[ \t]*(?:\/\*+|\*|\/\/)[ \t]*@tags?:?[ \t]+\S/m;
/** Like Jest, this takes an opening comment with one star for a docblock too. */
const DOCBLOCK = /^\s*\/\*[^]*?(?=\*\/)/;
const DASH_AND_REMARK = /\s[-–—]+\s+(.*)/;
const WORD_OR_LIST = /^,?\s*[^\s,]+(?:\s*,\s*[^\s,]+)*\s*,?$/;

interface TagSettings {
  readonly tags: object | undefined;
  readonly knownTags: readonly string[] | undefined;
}

interface Line {
  /** Without the comment's stars, and without a `//` comment. */
  readonly text: string;
  readonly column: number;
}

function readLine(line: string): Line {
  const [margin = ''] = /^\s*(?:\/\*\*?|\*)?\s*/.exec(line) ?? [];
  const text = line
    .slice(margin.length)
    .replace(/(?:^|\s)\/\/.*/, '')
    .trim();
  return { text, column: margin.replaceAll('\t', '    ').length };
}

// Not jest-docblock: it joins any next line to a pragma, so the words of a sentence would become tags.
function namesInDocblock(source: string, warn: (message: string) => void): string[] {
  if (!source.includes('@tags')) return [];
  const lists: string[] = [];
  let pragma: Line | undefined;
  for (const line of (DOCBLOCK.exec(source)?.[0] ?? '').split(LINE_END).map(readLine)) {
    const { text, column } = line;
    if (/^@tags(?:\s|$)/.test(text)) {
      const [list = '', remark] = text.slice('@tags'.length).split(DASH_AND_REMARK);
      if (remark)
        warn(`the text after the dash in @tags, ${show(remark)}, is read as prose. Put // before it instead.`);
      pragma = line;
      lists.push(list);
    } else if (!pragma || text === '' || text.startsWith('@')) {
      pragma = undefined;
    } else if (
      !/@|\/\//.test(text) &&
      (lists.at(-1)?.endsWith(',') || column > pragma.column || WORD_OR_LIST.test(text))
    ) {
      lists.push(text);
    } else {
      warn(
        `the line after @tags, ${show(text)}, is read as prose. Indent it if it holds tags, or else put a blank line before it.`,
      );
      pragma = undefined;
    }
  }
  return [...new Set(lists.flatMap((list) => list.split(/[\s,]+/)))].filter((name) => name !== '');
}

/** The names after every `@tags` in a file's opening docblock. */
export function docblockTags(
  path: string,
  source: string,
  settings: TagSettings,
  warn: (message: string) => void,
): string[] {
  const tags = namesInDocblock(source, warn);
  // A project that has never asked for tags may be using @tags for something else.
  const usesTags = (settings.tags ?? settings.knownTags) !== undefined;
  if (usesTags && tags.length === 0 && TAGS_COMMENT.test(source)) {
    warn('its tags are not read. Write @tags in a /** */ comment that is the very first thing in the file.');
  }
  const problem = tags.map(tagNameProblem).find(Boolean) ?? unknownTagProblem(tags, settings.knownTags);
  if (!problem) return tags;
  if (usesTags) throw stopError(`@tags in the docblock of ${path}: ${problem}`);
  warn(`@tags in its docblock: ${problem}`);
  return tags.filter((name) => !tagNameProblem(name));
}
