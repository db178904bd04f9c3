import { dirname, join, relative, resolve, sep } from 'node:path';
import { unmocked } from '../loading/unmocked';

const ROOT_DIR = '<rootDir>';

/** Resolves `path` from `folder`, or from the project's root when it starts with `<rootDir>`. */
export function resolvePath(path: string, folder: string, rootDir: string): string {
  return unmocked(() =>
    path.startsWith(ROOT_DIR) ? join(rootDir, path.slice(ROOT_DIR.length)) : resolve(folder, path),
  );
}

/** Any other text stays as it is. */
export function withRootDir(text: string, rootDir: string): string {
  return text.startsWith(ROOT_DIR) ? resolvePath(text, rootDir, rootDir) : text;
}

/** Resolves a path that is written in a test file. */
export function resolveFromFile(path: string, file: { readonly path: string; readonly rootDir: string }): string {
  return unmocked(() => resolvePath(path, dirname(file.path), file.rootDir));
}

/** A path from the project's root that reads the same on every system. */
export function projectPath(rootDir: string, path: string): string {
  return unmocked(() => relative(rootDir, path))
    .split(sep)
    .join('/');
}
