import { dirname } from 'node:path';
import type { Context } from '../annotations/types';
import { fileOf } from '../file/test-file';
import { readText } from '../text/decode';
import { projectPath, resolvePath } from '../text/paths';

export interface DataFile {
  /** How messages name it. */
  readonly label: string;
  readonly text: string;
}

/** Reads a file whose path is relative to the test file, or starts with `<rootDir>`. */
export function readDataFile(path: string, context: Context, encoding?: string): DataFile {
  const file = fileOf(context);
  const absolute = resolvePath(path, dirname(file.path), file.rootDir);
  const label = projectPath(file.rootDir, absolute);
  return { label, text: readText(absolute, label, encoding) };
}
