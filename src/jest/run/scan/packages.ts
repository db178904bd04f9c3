import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readManifest, textOfFile } from '../../../support/loading/files';

export const OUR_NAME = 'jest-jupiter';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

/** Jest's own packages give no tags, and lead to hundreds of others. */
export const JESTS_OWN = /^(?:@jest\/[\w-]+|jest|expect|jest-environment-(?:node|jsdom))$/;

const COMPUTED_LOAD = /\b(?:require|import)\s*\((?!\s*(?:['"][^'"\n]*['"]\s*)?\))/;

type Manifest = { readonly name?: string } & {
  readonly [List in `${'dev' | 'peer' | 'optional'}Dependencies` | 'dependencies']?: Record<string, unknown>;
};

/** The folder of the installed package that a file is in. A workspace is a link, so its real path has none. */
export function packageFolderOf(path: string): string | undefined {
  return PACKAGE_FOLDER.exec(path)?.[0];
}

function namesUs(list: Record<string, unknown> = {}): boolean {
  return OUR_NAME in list || Object.values(list).some((range) => String(range).startsWith(`npm:${OUR_NAME}`));
}

/** Installed packages are too large to scan, so any that depends on us is taken to give any tag. */
export class Packages {
  private readonly manifests = new Map<string, Manifest | undefined>();
  /** Packages that are known not to lead to us. */
  private readonly cleared = new Set<string>();
  private readonly loaders = new Map<string, boolean>();

  nameOf(folder: string): string {
    return this.manifestIn(folder)?.name ?? folder.replace(/^.*node_modules[\\/]/, '');
  }

  /** `entry` is the file of it that is loaded, which may use us although the package does not say so. */
  mayUseUs(folder: string, entry: string): boolean {
    if (JESTS_OWN.test(this.nameOf(folder))) return false;
    return (
      namesUs(this.manifestIn(folder)?.devDependencies) ||
      this.leadsToUs(folder) ||
      textOfFile(entry).includes(OUR_NAME)
    );
  }

  /** Whether a package's entry looks as if it loads modules that it is told of, as require-all does. */
  isLoader(entry: string): boolean {
    if (!this.loaders.has(entry)) this.loaders.set(entry, COMPUTED_LOAD.test(textOfFile(entry)));
    return this.loaders.get(entry) === true;
  }

  private leadsToUs(start: string): boolean {
    const reached = new Set([start]);
    for (const folder of reached) {
      if (this.cleared.has(folder)) continue;
      const { dependencies, peerDependencies, optionalDependencies } = this.manifestIn(folder) ?? {};
      const needs = { ...dependencies, ...peerDependencies, ...optionalDependencies };
      if (namesUs(needs)) return true;
      for (const name of Object.keys(needs)) {
        const found = JESTS_OWN.test(name) ? undefined : this.find(name, folder);
        if (found) reached.add(found);
      }
    }
    for (const folder of reached) this.cleared.add(folder);
    return false;
  }

  /** Not `require.resolve`, which a package's `exports` can refuse. */
  find(name: string, from: string): string | undefined {
    const folder = join(from, 'node_modules', name);
    if (this.manifestIn(folder)) return realpathSync.native(folder);
    return dirname(from) === from ? undefined : this.find(name, dirname(from));
  }

  private manifestIn(folder: string): Manifest | undefined {
    if (!this.manifests.has(folder)) this.manifests.set(folder, readManifest(join(folder, 'package.json')));
    return this.manifests.get(folder);
  }
}
