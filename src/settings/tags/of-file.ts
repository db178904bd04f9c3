import type { Settings } from '../types';
import { pathTags } from './by-path';
import { docblockTags } from './docblock';

interface SourceFile {
  readonly path: string;
  readonly rootDir: string;
  readonly source: string;
}

/** The tags that all of a file's tests have, known without loading it: those of its docblock and of its path. */
export function tagsOfFile(file: SourceFile, settings: Settings, warn: (message: string) => void): string[] {
  const { path, rootDir, source } = file;
  return [...new Set([...docblockTags(path, source, settings, warn), ...pathTags(path, rootDir, settings)])];
}
