import type { Fixture } from '../../api/annotations/types';
import { checkFixture, SHARED_TIMEOUT } from '../../api/fixtures/fixture';
import { FixtureTimes } from '../../api/fixtures/fixture-time';
import { refuseFalsePromise } from '../../api/fixtures/setup-value';
import type { SharedAnswer, SharedRequest } from '../../api/test-file/run-owner';
import { asSetUpWithoutFile } from '../../api/test-file/runner';
import type { Properties } from '../../settings/host/facts';
import { withinTime } from '../../support/async/time-limit';
import { abortOf } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { fromPortable, type PortableError, toPortable } from '../../support/errors/portable';
import { projectPath } from '../../support/text/paths';
import { disposerOf } from '../state/resources';
import { checkScopes, SetUp } from '../state/set-up';
import { toBytes } from './clone';
import { exportedAs, locate, type Modules } from './locate';
import { OpenResources } from './open-resources';
import { sharedContext } from './shared-context';
import { keyOf, valueOf } from './shared-value';

/** The Jest project of the test that asks, with its modules as they are loaded outside the sandbox. */
export interface Project extends Modules {
  readonly properties: Properties;
  /** Does work that reads the stacks of errors, which then point into the modules' sources. */
  readonly withSourceMaps: <T>(work: () => T) => T;
  /** Given in a worker, whose fixtures may use those of the run. */
  readonly runFixture?: (request: SharedRequest) => Promise<SharedAnswer>;
}

type SharedSetUp = SetUp<SharedRequest['retry']>;

function missesSandbox(error: unknown): boolean {
  return /^(?:jest|expect|window|document) is not defined/.test(String((Object(error) as Error).message));
}

async function loadFixture(request: SharedRequest, project: Project): Promise<Fixture> {
  const path = projectPath(project.rootDir, request.module);
  const late = (): Error => new Error(`it timed out after ${SHARED_TIMEOUT} ms. Check its top-level awaits.`);
  try {
    const fixture = exportedAs(request, await withinTime(project.load(request.module), SHARED_TIMEOUT, late));
    checkFixture(`its export ${request.exportName ?? 'default'}`, fixture);
    return fixture;
  } catch (error) {
    const what =
      `The fixture "${request.name}" is made outside Jest's sandbox, where there is no jest, test or expect. ` +
      `Loading ${path} there failed`;
    throw project.withSourceMaps(() => explain(what, error));
  }
}

/** The fixtures of one worker, or those of the run. */
export class SharedFixtures {
  private readonly setUps = new Map<string, SharedSetUp>();
  private readonly times = new FixtureTimes();
  readonly resources = new OpenResources();

  async answer(request: SharedRequest, project: Project): Promise<SharedAnswer> {
    try {
      const fixture = await loadFixture(request, project);
      return { value: await this.setUpFor(fixture, request, project).value, times: this.times.take() };
    } catch (error) {
      return { failure: project.withSourceMaps((): PortableError => toPortable(error)), times: this.times.take() };
    }
  }

  /** A set-up that failed fails each test that asks, at no further cost. Only a retry gets another. */
  private setUpFor(fixture: Fixture, request: SharedRequest, project: Project, user?: SharedSetUp): SharedSetUp {
    const { retry } = request;
    const earlier = this.setUps.get(keyOf(request));
    const isRetried = earlier?.hasFailed && retry !== undefined && earlier.askedBy !== retry;
    const setUp = earlier && !isRetried ? earlier : new SetUp(fixture, retry);
    if (setUp === earlier ? this.resources.isClosing : !this.resources.takesSetUps)
      throw new Error(`The run is ending, so the fixture "${fixture.name}" is closed.`);
    if (user && !user.isFinished) user.noteUseOf(setUp);
    if (setUp === earlier) return setUp;
    this.setUps.set(keyOf(request), setUp);
    const run = async (): Promise<unknown> => {
      // What the failed one had opened, such as a port, would be in the way.
      if (earlier) await this.resources.closeOpenedBy(earlier);
      return this.run(setUp, project);
    };
    setUp.start(run, (time) => this.times.add(time));
    this.resources.addSetUp(setUp);
    return setUp;
  }

  private async run(setUp: SharedSetUp, project: Project): Promise<unknown> {
    const { fixture } = setUp;
    const onClose = (close: () => unknown): void => this.resources.addCloser(setUp, close, project.withSourceMaps);
    const use = <Value>(wanted: Fixture<Value>): Promise<Value> =>
      setUp.waitFor(this.use(wanted, setUp, project)) as Promise<Value>;
    const context = sharedContext(setUp, project.properties, { use, onClose });
    try {
      const made = await asSetUpWithoutFile(() => refuseFalsePromise(fixture.setup(context as never), fixture));
      const dispose = disposerOf(made, globalThis);
      if (dispose) onClose(dispose);
      return fixture.scope === 'run' ? toBytes(made) : made;
    } catch (error) {
      // A copy, since a test file's sandbox may have made the error.
      if (abortOf(error)) throw fromPortable(toPortable(error));
      const where = missesSandbox(error) ? ", outside Jest's sandbox, where there is no jest, expect or DOM" : '';
      throw project.withSourceMaps(() => explain(`The setup of the fixture "${fixture.name}" failed${where}`, error));
    }
  }

  private async use(wanted: Fixture, user: SharedSetUp, project: Project): Promise<unknown> {
    checkFixture('context.use', wanted);
    checkScopes(user.fixture, wanted);
    const request = { ...(await locate(wanted, project)), name: wanted.name, retry: user.askedBy };
    if (wanted.scope === 'run' && project.runFixture) {
      const answer = await user.clock.stoppedFor(project.runFixture(request));
      for (const time of answer.times ?? []) this.times.add(time);
      return valueOf(answer, wanted);
    }
    return valueOf({ value: await this.setUpFor(wanted, request, project, user).valueFor(user.clock) }, wanted);
  }
}
