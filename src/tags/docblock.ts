import { readFileSync } from 'node:fs';
import { stopError } from '../errors/stop';
import { lazy } from '../loading/lazy';
import { withRealFs } from '../loading/real-fs';
import { tagNameProblem, unknownTagProblem } from './names';

const docblock = lazy((): typeof import('jest-docblock') => require('jest-docblock'));

/** A comment that seems meant to tag the file. */
const TAGS_COMMENT = /^[ \t]*(?:\/\*+|\*|\/\/)[ \t]*@tags?[ \t]+\S/m;

interface TagSettings {
  readonly tags: object | undefined;
  readonly knownTags: readonly string[] | undefined;
}

function docblockTags(source: string): string[] {
  if (!source.includes('@tags')) return [];
  const pragma = docblock().parse(docblock().extract(source))['tags'] ?? [];
  return [...new Set([pragma].flat().flatMap((line) => line.split(/[\s,]+/)))].filter((name) => name !== '');
}

/** The names after every `@tags` in a file's opening docblock. */
export function fileTags(path: string, settings: TagSettings, warn: (message: string) => void): string[] {
  const source = withRealFs(() => readFileSync(path, 'utf8'));
  const tags = docblockTags(source);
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
