import type { Fixture } from '../../api/annotations/types';
import { definitionSiteOf } from '../../api/fixtures/definition-site';
import type { FixtureReference } from '../../api/test-file/run-owner';
import type { Awaitable } from '../../support/async/awaitable';
import { projectPath } from '../../support/text/paths';

/** The modules that a fixture is looked for in: those of a test file's sandbox, or those loaded outside. */
export interface Modules {
  readonly rootDir: string;
  /** The test file that is running, which must not be loaded again. */
  readonly path?: string;
  load(path: string, isEsModule?: boolean): Awaitable<unknown>;
}

type Export = readonly [name: string | undefined, value: unknown];

/** Sorted, so that a fixture that is exported under two names is always known by the same one. */
function exportsOf(module: unknown): Export[] {
  const named = Object.keys(Object(module) as object).sort();
  return [[undefined, module], ...named.map((name): Export => [name, Reflect.get(module as object, name)])];
}

export function exportedAs({ exportName }: FixtureReference, module: unknown): unknown {
  return exportName === undefined ? module : Reflect.get(Object(module), exportName);
}

/** After `jest.resetModules`, the module holds a new object, which was defined by the same call. */
function findExport(fixture: Fixture, exported: readonly Export[]): Export | undefined {
  const itself = exported.find(([, value]) => value === fixture);
  if (itself) return itself;
  const { signature } = definitionSiteOf(fixture) ?? {};
  const twins = exported.filter(([, value]) => definitionSiteOf(value)?.signature === signature);
  if (new Set(twins.map(([, value]) => value)).size < 2) return twins[0];
  throw new Error(`Several fixtures named "${fixture.name}" are defined by one call. Give each a name of its own.`);
}

function notExported({ name, scope }: Fixture, definedIn: string | undefined, { rootDir, path }: Modules): Error {
  const start = `The fixture "${name}" has scope ${scope}`;
  if (definedIn === undefined) return new Error(`${start}, but was not made by fixture(...). Define it with that.`);
  const file = projectPath(rootDir, definedIn);
  return new Error(
    definedIn === path
      ? `${start}, but is defined in the test file ${file}. Move it, or the call that makes it, to a module that is not a test file, and export it.`
      : `${start}, but ${file} does not export it. Export it from there, directly rather than inside an object.`,
  );
}

/** Finds the module and the export that a run or worker fixture is known by. */
export async function locate(fixture: Fixture, modules: Modules): Promise<FixtureReference> {
  const { files = [], isEsModule } = definitionSiteOf(fixture) ?? {};
  for (const module of files.filter((file) => file !== modules.path)) {
    const found = findExport(fixture, exportsOf(await modules.load(module, isEsModule && module === files[0])));
    if (found) return { module, exportName: found[0] };
  }
  throw notExported(fixture, files[0], modules);
}
