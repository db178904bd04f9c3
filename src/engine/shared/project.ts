import type { Fixture } from '../../api/annotations/types';
import { checkFixture, isShared, SHARED_TIMEOUT } from '../../api/fixtures/fixture';
import { exportOf } from '../../api/test-file/module-reference';
import type { FoundFixture, SharedAnswer, SharedRequest } from '../../api/test-file/run-owner';
import type { Properties } from '../../settings/host/facts';
import { withTimeout } from '../../support/async/deadline';
import { explain } from '../../support/errors/misuse';
import { projectPath, splitReference } from '../../support/text/paths';
import { exportedAs, locate, type Modules } from './locate';

/** The Jest project of the test that asks, with its modules as they are loaded outside the sandbox. */
export interface Project extends Modules {
  readonly properties: Properties;
  /** Does work that reads the stacks of errors, which then point into the modules' sources. */
  readonly withSourceMaps: <T>(work: () => T) => T;
  /** What a module that it has loaded has imported so far, however indirectly. */
  importsOf(module: string): readonly Import[];
  /** Whether this project would resolve those to the same files. */
  resolvesSame(imports: readonly Import[]): Promise<boolean>;
  /** Whether a module that it has loaded, or one of that module's imports, has been edited since. */
  hasChanged(module: string): boolean;
  /** The file that a module's name stands for, from the project's root. */
  resolve(specifier: string): Promise<string>;
  /** Given in a worker, whose fixtures may use those of the run. */
  readonly runFixture?: (request: SharedRequest) => Promise<SharedAnswer>;
}

export interface Import {
  readonly kind: 'require' | 'import';
  readonly request: string;
  readonly from: string;
  readonly path: string;
}

/** Loads a module and gives `read` its exports. `subject` names the fixture that is wanted from it. */
async function loadFrom<T>(
  project: Project,
  module: string,
  subject: string,
  read: (exports: unknown) => T,
): Promise<T> {
  const late = (): Error => new Error(`it timed out after ${SHARED_TIMEOUT} ms. Check its top-level awaits.`);
  try {
    return read(await withTimeout(project.load(module), SHARED_TIMEOUT, late));
  } catch (error) {
    const what =
      `${subject} is made outside Jest's sandbox, where there is no jest, test or expect. ` +
      `Loading ${projectPath(project.rootDir, module)} there failed`;
    throw project.withSourceMaps(() => explain(what, error));
  }
}

export function loadFixture(request: SharedRequest, project: Project): Promise<Fixture> {
  return loadFrom(project, request.module, `The fixture "${request.name}"`, (exports) => {
    const fixture = exportedAs(request, exports);
    checkFixture(`its export ${request.exportName ?? 'default'}`, fixture);
    return fixture;
  });
}

/** The fixture that `./module#export` names, known by the module that defines it, as it is for a test that injects it. */
export async function findFixture(reference: string, project: Project): Promise<FoundFixture> {
  const [specifier, exportName] = splitReference(reference);
  const { exports } = await loadFrom(project, await project.resolve(specifier), 'It', (exports) => ({ exports }));
  const fixture = exportOf(exports, specifier, exportName);
  checkFixture(`its export ${exportName}`, fixture);
  const { name, scope } = fixture;
  if (isShared(fixture)) return { ...(await locate(fixture, project)), name, scope: fixture.scope };
  throw new Error(
    `The fixture "${name}" has scope ${scope}, so it cannot be made before a file loads. Give it scope 'worker' or 'run'.`,
  );
}
