import { randomUUID } from 'node:crypto';
import type { Fixture, SharedContext } from '../../api/annotations/types';
import { checkFixture, SHARED_TIMEOUT } from '../../api/fixtures/fixture';
import { FixtureTimes } from '../../api/fixtures/fixture-time';
import type { SharedAnswer, SharedRequest } from '../../api/test-file/run-owner';
import { asSetupWithoutFile } from '../../api/test-file/runner';
import { type Properties, readProperty } from '../../settings/host/facts';
import { scopeEnded } from '../../support/async/cancellation';
import { settlesWithin, withTimeout } from '../../support/async/deadline';
import { abortOf } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { fromPortable, type PortableError, toPortable } from '../../support/errors/portable';
import { catchUncaught } from '../../support/errors/uncaught';
import { setImmediate } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import { checkUse, type FixtureHost, type FixtureRequest, type Instance } from '../fixtures/instance';
import { type Closing, Scope } from '../fixtures/scope';
import { toBytes } from './clone';
import { exportedAs, locate, type Modules } from './locate';
import { sharedContext } from './shared-context';
import { keyOf, valueOf } from './shared-value';

/** The Jest project of the test that asks, with its modules as they are loaded outside the sandbox. */
export interface Project extends Modules {
  readonly properties: Properties;
  /** Does work that reads the stacks of errors, which then point into the modules' sources. */
  readonly withSourceMaps: <T>(work: () => T) => T;
  /** What a module that it has loaded has imported so far, however indirectly. */
  importsOf(module: string): readonly Import[];
  /** Whether this project would resolve those to the same files. */
  resolvesSame(imports: readonly Import[]): Promise<boolean>;
  /** Given in a worker, whose fixtures may use those of the run. */
  readonly runFixture?: (request: SharedRequest) => Promise<SharedAnswer>;
}

export interface Import {
  readonly kind: 'require' | 'import';
  readonly request: string;
  readonly from: string;
  readonly path: string;
}

interface ProjectRequest extends FixtureRequest {
  readonly reader: Project;
  readonly retry: SharedRequest['retry'];
}

/** The longest that closing waits for a `setup` that is past its timeout, and may yet open something. */
const GRACE_MS = 5000;

function missesSandbox(error: unknown): boolean {
  return /^(?:jest|expect|window|document) is not defined/.test(String((Object(error) as Error).message));
}

async function loadFixture(request: SharedRequest, project: Project): Promise<Fixture> {
  const path = projectPath(project.rootDir, request.module);
  const late = (): Error => new Error(`it timed out after ${SHARED_TIMEOUT} ms. Check its top-level awaits.`);
  try {
    const fixture = exportedAs(request, await withTimeout(project.load(request.module), SHARED_TIMEOUT, late));
    checkFixture(`its export ${request.exportName ?? 'default'}`, fixture);
    return fixture;
  } catch (error) {
    const what =
      `The fixture "${request.name}" is made outside Jest's sandbox, where there is no jest, test or expect. ` +
      `Loading ${path} there failed`;
    throw project.withSourceMaps(() => explain(what, error));
  }
}

/** The scope of one worker, or of the run. */
export class SharedFixtures {
  private readonly ids = new WeakMap<Instance<ProjectRequest>, string>();
  private readonly times = new FixtureTimes();
  private readonly warnings = new Set<string>();
  private readonly failures: PortableError[] = [];
  private state: 'open' | 'ending' | 'closing' | 'closed' = 'open';
  private closed: Promise<PortableError[]> | undefined;

  private readonly closing: Closing = {
    // A client that is ended often emits an error, which would end the process with the other fixtures still open.
    call: async (close, what) => {
      const stopCatching = catchUncaught((error) => this.closing.onError(explain(`${what} failed`, error)));
      try {
        await close();
        await new Promise((resolve) => setImmediate(resolve));
      } finally {
        stopCatching();
      }
    },
    onError: (error) => void this.failures.push(toPortable(error)),
  };

  private readonly scope = new Scope<ProjectRequest>(() => this.closeIfLate(), this.closing);

  get isOpen(): boolean {
    return this.state === 'open';
  }

  async answer(request: SharedRequest, project: Project): Promise<SharedAnswer> {
    const found = await loadFixture(request, project)
      .then((fixture) => this.find(fixture, request, project))
      .catch((error: unknown) => ({ failure: project.withSourceMaps(() => toPortable(error)) }));
    const warnings = [...this.warnings];
    this.warnings.clear();
    return { ...found, times: this.times.take(), warnings };
  }

  /** Aborts the set-ups that are under way and starts no other, but leaves what is open alone. */
  stopSetUps(): void {
    if (this.isOpen) this.state = 'ending';
    this.scope.abort(scopeEnded, ({ isFinished }) => !isFinished);
  }

  /** Closes everything once, and gives what went wrong. */
  close(): Promise<PortableError[]> {
    return (this.closed ??= (async (): Promise<PortableError[]> => {
      this.state = 'closing';
      this.stopSetUps();
      await Promise.allSettled([...this.scope.unfinished].map(({ value }) => value));
      const timeouts = [...this.scope.unfinished].map(({ fixture }) => fixture.timeout ?? GRACE_MS);
      await settlesWithin(this.scope.setUpsFinished(), Math.min(GRACE_MS, Math.max(1, ...timeouts)));
      await this.scope.close(this.closing);
      this.state = 'closed';
      return this.failures;
    })());
  }

  closeWithoutWaiting(): void {
    this.scope.closeWithoutWaiting(this.closing);
  }

  private closeIfLate(): void {
    if (this.state === 'closed') void this.scope.close(this.closing);
  }

  private async find(
    fixture: Fixture,
    { retry, ...reference }: SharedRequest,
    project: Project,
    user?: Instance<ProjectRequest>,
  ): Promise<SharedAnswer> {
    const refuse = (): never => {
      throw new Error(`The run is ending, so the fixture "${fixture.name}" is closed.`);
    };
    if (this.closed) refuse();
    const request = { fixture, key: keyOf(reference), reader: project, retry, host: this.hostOf(project) };
    const instance = await this.scope.instanceFor(request, user?.isFinished ? undefined : user, async (made, make) =>
      this.isOpen ? this.setUp(made, make, reference.module) : refuse(),
    );
    if (!this.ids.has(instance)) this.ids.set(instance, randomUUID());
    const id = this.ids.get(instance);
    return instance.value.then(
      (value) => ({ id, value }),
      (error: unknown) => ({ id, failure: project.withSourceMaps(() => toPortable(error)) }),
    );
  }

  private hostOf({ withSourceMaps }: Project): FixtureHost {
    return {
      realm: globalThis,
      withSourceMaps,
      warnOfMisuse: (message) => this.warnings.add(message),
      noteFixtureTime: (time) => this.times.add(time),
    };
  }

  private async setUp(
    instance: Instance<ProjectRequest>,
    make: (context: SharedContext) => Promise<unknown>,
    module: string,
  ): Promise<unknown> {
    const { fixture, reader: project } = instance.request;
    const context = sharedContext(instance, {
      use: <Value>(wanted: Fixture<Value>) => instance.borrow(this.use(wanted, instance)) as Promise<Value>,
      onClose: (close) => this.scope.addCloser({ what: `the fixture "${fixture.name}"`, instance, close }),
      property(name) {
        instance.reads.push(({ reader }) => reader.properties.get(name) === project.properties.get(name));
        return readProperty(project.properties, name);
      },
    });
    let imports = project.importsOf(module);
    instance.reads.push(({ reader }) => reader.resolvesSame(imports));
    try {
      const made = await asSetupWithoutFile(() => make(context));
      return fixture.scope === 'run' ? toBytes(made) : made;
    } catch (error) {
      // A copy, since a test file's sandbox may have made the error.
      if (abortOf(error)) throw fromPortable(toPortable(error));
      const where = missesSandbox(error) ? ", outside Jest's sandbox, where there is no jest, expect or DOM" : '';
      throw project.withSourceMaps(() => explain(`The setup of the fixture "${fixture.name}" failed${where}`, error));
    } finally {
      // With those that `setup` itself has loaded.
      imports = project.importsOf(module);
    }
  }

  private async use(wanted: Fixture, user: Instance<ProjectRequest>): Promise<unknown> {
    const { reader: project, retry, host } = user.request;
    checkUse(wanted, user.fixture, host);
    const request = { ...(await locate(wanted, project)), name: wanted.name, retry };
    const ask = async (asked: SharedRequest, of: Project, waiting?: typeof user): Promise<SharedAnswer> => {
      if (wanted.scope !== 'run' || !of.runFixture)
        return this.find(of === project ? wanted : await loadFixture(asked, of), asked, of, waiting);
      const answer = await of.runFixture(asked);
      answer.times?.forEach(host.noteFixtureTime);
      answer.warnings?.forEach(host.warnOfMisuse);
      return answer;
    };
    const answer = await user.deadline.pauseFor(ask(request, project, user));
    user.reads.push(async (other) => (await ask({ ...request, retry: other.retry }, other.reader)).id === answer.id);
    return valueOf(answer, wanted);
  }
}
