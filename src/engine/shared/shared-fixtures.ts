import { randomUUID } from 'node:crypto';
import type { Fixture, SharedContext } from '../../api/annotations/types';
import { checkFixture } from '../../api/fixtures/fixture';
import { FixtureTimes } from '../../api/fixtures/fixture-time';
import type { SharedAnswer, SharedRequest, SharedUse } from '../../api/test-file/run-owner';
import { asSetupWithoutFile } from '../../api/test-file/runner';
import { readProperty } from '../../settings/host/facts';
import { scopeEnded } from '../../support/async/cancellation';
import { settlesWithin } from '../../support/async/deadline';
import { abortOf } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { fromPortable, type PortableError, toPortable } from '../../support/errors/portable';
import { catchUncaught } from '../../support/errors/uncaught';
import { setImmediate } from '../../support/loading/unmocked';
import { checkUse, type FixtureHost, type FixtureRequest, type Instance } from '../fixtures/instance';
import { type Closing, Scope } from '../fixtures/scope';
import { toBytes } from './clone';
import { locate } from './locate';
import { loadFixture, type Project } from './project';
import { sharedContext } from './shared-context';
import { keyOf, valueOf } from './shared-value';

interface ProjectRequest extends FixtureRequest {
  readonly key: string;
  readonly module: string;
  readonly reader: Project;
  readonly retry: SharedRequest['retry'];
}

/** The longest that closing waits for a `setup` that is past its timeout, and may yet open something. */
const GRACE_MS = 5000;

function missesSandbox(error: unknown): boolean {
  return /^(?:jest|expect|window|document) is not defined/.test(String((Object(error) as Error).message));
}

/** What answers say of an instance. */
interface Facts {
  readonly id: string;
  readonly uses: Set<SharedUse>;
}

/** The scope of one worker, of the run, or of all the runs of watch mode. */
export class SharedFixtures {
  private readonly facts = new WeakMap<Instance<ProjectRequest>, Facts>();
  private readonly times = new FixtureTimes();
  private readonly warnings = new Set<string>();
  private readonly failures: PortableError[] = [];
  private state: 'open' | 'ending' | 'closing' | 'closed' = 'open';
  private discarding: Promise<void> | undefined;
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

  /** `kept` serves the fixtures that have `keepInWatch`. */
  constructor(private readonly kept?: SharedFixtures) {}

  get isOpen(): boolean {
    return this.state === 'open';
  }

  get hasInstances(): boolean {
    return this.scope.allInstances.length > 0;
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
    for (const { scope } of this.kept ? [this, this.kept] : [this])
      scope.abort(scopeEnded, ({ isFinished }) => !isFinished);
  }

  /** Between two runs: closes the instances that failed, were cut short, or whose code has changed. Gives what went wrong. */
  async closeStale(): Promise<PortableError[]> {
    const all = this.scope.allInstances;
    await Promise.allSettled(all.map(({ value }) => value));
    // Each run has projects of its own, which would otherwise stay in memory with all their modules.
    for (const { readers } of all) readers.clear();
    const isStale = ({ hasFailed, cancellation, request }: Instance<ProjectRequest>): boolean =>
      hasFailed || cancellation.isAborted || request.reader.hasChanged(request.module);
    await (this.discarding = this.scope.discard(all.filter(isStale), this.closing));
    return this.failures.splice(0);
  }

  /** Closes everything once, and gives what went wrong. */
  close(): Promise<PortableError[]> {
    return (this.closed ??= (async (): Promise<PortableError[]> => {
      this.state = 'closing';
      this.stopSetUps();
      await this.discarding;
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
    asked: SharedRequest,
    project: Project,
    user?: Instance<ProjectRequest>,
  ): Promise<SharedAnswer> {
    const refuse = (): never => {
      throw new Error(`The run is ending, so the fixture "${fixture.name}" is closed.`);
    };
    if (this.closed) refuse();
    if (fixture.keepInWatch && this.kept) return this.isOpen ? this.relay(this.kept.answer(asked, project)) : refuse();
    const { module, retry } = asked;
    const request = { fixture, key: keyOf(asked), module, reader: project, retry, host: this.hostOf(project) };
    const instance = await this.scope.instanceFor(request, user?.isFinished ? undefined : user, async (made, make) =>
      this.isOpen ? this.setUp(made, make) : refuse(),
    );
    const outcome = await instance.value.then(
      (value) => ({ value }),
      (error: unknown) => ({ failure: project.withSourceMaps(() => toPortable(error)) }),
    );
    const { id, uses } = this.factsOf(instance);
    return { ...outcome, id, uses: [...uses] };
  }

  /** Takes over what a wider scope has to say, for this one's next answer. */
  private async relay(answering: Promise<SharedAnswer>): Promise<SharedAnswer> {
    const answer = await answering;
    for (const time of answer.times ?? []) this.times.add(time);
    for (const warning of answer.warnings ?? []) this.warnings.add(warning);
    return answer;
  }

  private factsOf(instance: Instance<ProjectRequest>): Facts {
    if (!this.facts.has(instance)) this.facts.set(instance, { id: randomUUID(), uses: new Set() });
    return this.facts.get(instance) as Facts;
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
  ): Promise<unknown> {
    const { fixture, module, reader: project } = instance.request;
    const context = sharedContext(instance, {
      use: <Value>(wanted: Fixture<Value>) => instance.borrow(this.use(wanted, instance)) as Promise<Value>,
      onClose: (close) => this.scope.addCloser({ what: `the fixture "${fixture.name}"`, instance, close }),
      property(name) {
        instance.noteRead(({ reader }) => reader.properties.get(name) === project.properties.get(name));
        return readProperty(project.properties, name);
      },
    });
    const noteImports = (imports = project.importsOf(module)): void =>
      instance.noteRead(({ reader }) => reader.resolvesSame(imports));
    noteImports();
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
      noteImports();
    }
  }

  private async use(wanted: Fixture, user: Instance<ProjectRequest>): Promise<unknown> {
    const { reader: project, key, retry, host } = user.request;
    checkFixture('context.use', wanted);
    checkUse({ fixture: wanted, host }, user.fixture);
    const request = { ...(await locate(wanted, project)), name: wanted.name, retry };
    const ask = async (asked: SharedRequest, of: Project, waiting?: typeof user): Promise<SharedAnswer> =>
      wanted.scope === 'run' && of.runFixture
        ? this.relay(of.runFixture(asked))
        : this.find(of === project ? wanted : await loadFixture(asked, of), asked, of, waiting);
    const answer = await user.deadline.pauseFor(ask(request, project, user));
    user.noteRead(async (other) => (await ask({ ...request, retry: other.retry }, other.reader)).id === answer.id);
    const own = { user: key, userName: user.fixture.name, used: keyOf(request) };
    for (const each of [own, ...(answer.uses ?? [])]) this.factsOf(user).uses.add(each);
    return valueOf(answer, wanted);
  }
}
