import { createRequire } from 'node:module';
import { join } from 'node:path';

interface FoundPackage {
  readonly version: string;
  /** The path of its main file, or of `subpath`. */
  resolve(subpath?: string): string;
}

/** Finds a peer in the project in `folder`, or else beside this package. */
export function findPackage(name: string, folder: string = process.cwd()): FoundPackage | undefined {
  for (const from of [createRequire(join(folder, 'package.json')), require]) {
    try {
      const { version } = from(`${name}/package.json`) as { version: string };
      return { version, resolve: (subpath) => from.resolve(subpath ? `${name}/${subpath}` : name) };
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}
