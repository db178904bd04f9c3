import { lazy } from '../../support/loading/lazy';
import { projectPath } from '../../support/text/paths';
import type { FixtureEnvEntry, Settings } from '../types';
import { docblockTags } from './docblock';
import { matchTags } from './match';

const picomatch = lazy((): typeof import('picomatch') => require('picomatch'));

const matchers = new Map<string, (path: string) => boolean>();

function leavesOut(glob: string): boolean {
  return /^!(?!\()/.test(glob);
}

/** Whether a glob, less any `!` before it, covers a path from `rootDir`. */
export function globCovers(glob: string, path: string): boolean {
  let matcher = matchers.get(glob);
  if (!matcher) {
    const fromRoot = glob.slice(leavesOut(glob) ? 1 : 0).replace(/^(?:<rootDir>|\.)\/(?=.)/, '');
    matchers.set(glob, (matcher = picomatch()(fromRoot.normalize(), { dot: true })));
  }
  // macOS may keep an accent in a file's name as a character of its own.
  return matcher(path.normalize());
}

/** As in `testMatch`, the last glob that covers a path decides, and `!` alone starts from every file. */
function isChosen(globs: readonly string[], path: string): boolean {
  const last = globs.findLast((glob) => globCovers(glob, path));
  return last === undefined ? globs.length > 0 && globs.every(leavesOut) : !leavesOut(last);
}

/** The tags that the `fileTags` setting gives a file. */
function pathTags(file: string, rootDir: string, { fileTags }: Pick<Settings, 'fileTags'>): string[] {
  if (fileTags.size === 0) return [];
  const path = projectPath(rootDir, file);
  return [...fileTags].flatMap(([name, globs]) => (isChosen(globs, path) ? name : []));
}

interface SourceFile {
  readonly path: string;
  readonly rootDir: string;
  readonly source: string;
}

/** The tags that all of a file's tests have, known without loading it: those of its docblock and of its path. */
export function tagsOfFile(
  file: SourceFile,
  settings: Pick<Settings, 'tags' | 'knownTags' | 'fileTags'>,
  warn: (message: string) => void,
): string[] {
  const { path, rootDir, source } = file;
  return [...new Set([...docblockTags(path, source, settings, warn), ...pathTags(path, rootDir, settings)])];
}

/** The entries of `fixtureEnv` that serve a file with these tags. */
export function fixtureEnvFor(
  tags: readonly string[],
  { fixtureEnv }: Pick<Settings, 'fixtureEnv'>,
): FixtureEnvEntry[] {
  return fixtureEnv.filter((entry) => !entry.tags || matchTags(entry.tags.expression, tags));
}
