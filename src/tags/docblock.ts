import { lazy } from '../loading/lazy';

const docblock = lazy((): typeof import('jest-docblock') => require('jest-docblock'));

/** Whether a comment seems meant to tag the file. */
export function hasStrayTags(source: string): boolean {
  return /^[ \t]*(?:\/\*+|\*|\/\/)[ \t]*@tags?[ \t]+\S/m.test(source);
}

/** The names after every `@tags` in a file's opening docblock. */
export function docblockTags(source: string): string[] {
  if (!source.includes('@tags')) return [];
  const pragma = docblock().parse(docblock().extract(source))['tags'] ?? [];
  return [...new Set([pragma].flat().flatMap((line) => line.split(/[\s,]+/)))].filter((name) => name !== '');
}
