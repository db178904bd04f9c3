import { join, relative, resolve, sep } from 'node:path';

const ROOT_DIR = '<rootDir>';

/** Resolves `path` from `folder`, or from the project's root when it starts with `<rootDir>`. */
export function resolvePath(path: string, folder: string, rootDir: string): string {
  return path.startsWith(ROOT_DIR) ? join(rootDir, path.slice(ROOT_DIR.length)) : resolve(folder, path);
}

/** A path from the project's root that reads the same on every system. */
export function projectPath(rootDir: string, path: string): string {
  return relative(rootDir, path).split(sep).join('/');
}
