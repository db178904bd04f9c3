/* The modules that a name can stand for when only its start is written. */
import type { TestContext } from '@jest/test-result';
import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { unlessItThrows } from '../../../support/errors/checks';
import { packageFolderOf, type Packages } from './packages';
import { COMPUTED } from './reading/written-names';
import { type RequestResolver, withoutQuery } from './resolver';

/** Past this, reading the folder would take longer than loading the test file. */
const MOST_FILES = 5000;
/** What a pattern of `moduleNameMapper` is tried with, in the place of a computed part. */
const SAMPLE = 'computedpart';
const IN_PACKAGE = /^((?:@[^/\0]+\/)?[^@/\0][^/\0]*)\//;

export const CODE = /\.[cm]?[jt]sx?$/;

export interface Reach {
  readonly folder: string;
  readonly files: readonly string[];
}

function entriesOf(folder: string): Dirent[] {
  const entries = unlessItThrows(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  // Sorted, so that every machine of a sharded run comes to the same answer.
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** From the disk, since Jest's own list ends at its `roots`. `undefined` when there are too many. */
function filesUnder(top: string, start: string): string[] | undefined {
  const files: string[] = [];
  const folders = new Set([top]);
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (/^(?:node_modules|\.git)$/.test(entry.name) || (folder === top && !entry.name.startsWith(start))) continue;
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
      const real = target && target !== entry ? realpathSync.native(path) : path;
      if (target?.isDirectory()) folders.add(real);
      else if (target) files.push(real);
    }
    if (files.length + folders.size > MOST_FILES) return undefined;
  }
  return files;
}

export class ComputedNames {
  private readonly known = new Map<string, Reach | undefined>();

  constructor(
    private readonly context: TestContext,
    private readonly resolver: RequestResolver,
    private readonly packages: Packages,
  ) {}

  /** `undefined` when it can be any module. Always the same object for a name and a folder. */
  reachOf(name: string, from: string): Reach | undefined {
    const key = `${dirname(from)}\n${name}`;
    if (!this.known.has(key)) this.known.set(key, this.find(name, from));
    return this.known.get(key);
  }

  private find(given: string, from: string): Reach | undefined {
    const name = withoutQuery(given);
    if (name.endsWith('.json')) return { folder: dirname(from), files: [] };
    if (name.startsWith(COMPUTED) || name.slice(name.indexOf(COMPUTED)).includes('..')) return undefined;
    const reaches = this.resolver
      .mapped(name.replaceAll(COMPUTED, SAMPLE))
      .map((each) => this.findUnmapped(each.replaceAll(SAMPLE, COMPUTED), from));
    const [first] = reaches;
    if (!first || reaches.includes(undefined)) return undefined;
    return { folder: first.folder, files: reaches.flatMap((each) => each?.files ?? []) };
  }

  private findUnmapped(name: string, from: string): Reach | undefined {
    if (!name.includes(COMPUTED)) return { folder: dirname(name), files: this.resolver.filesFor(name, from) };
    const written = name.slice(0, name.indexOf(COMPUTED)).replace(/^<rootDir>/, () => this.context.config.rootDir);
    const end = name.slice(name.lastIndexOf(COMPUTED) + 1);
    if (/^\.\.?[\\/]/.test(written) || isAbsolute(written)) {
      const path = resolve(dirname(from), written + SAMPLE);
      return this.inFolder(dirname(path), /[^\\/]*$/.exec(written)?.[0].replace(/^\.+$/, '') ?? '', end);
    }
    // A package's `exports` can lead from any name to any of its files.
    const packageName = IN_PACKAGE.exec(written)?.[1];
    const folder = packageName && this.packages.find(packageName, dirname(from));
    return folder ? this.inFolder(folder, '', '') : undefined;
  }

  private inFolder(folder: string, start: string, end: string): Reach | undefined {
    // An installed package is judged as a whole, by any file of it.
    if (packageFolderOf(folder) && !folder.startsWith(this.ownPackage()))
      return { folder, files: [join(folder, 'index.js')] };
    const extensions = [extname(`a${end}`), ...this.context.config.moduleFileExtensions.map((each) => `.${each}`)];
    const isModule = (path: string): boolean =>
      (CODE.test(path) || (extname(path) !== '' && extensions.includes(extname(path)))) && !/\.d\.[cm]?ts$/.test(path);
    const stem = join(end.replace(CODE, '') || '.').replace(/^\.$/, '');
    const files = filesUnder(folder, start)?.filter((path) => isModule(path) && path.includes(stem));
    return files && { folder, files };
  }

  /** A project may itself lie inside a node_modules. */
  private ownPackage(): string {
    return packageFolderOf(this.context.config.rootDir) ?? COMPUTED;
  }
}
