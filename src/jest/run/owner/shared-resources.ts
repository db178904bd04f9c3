import type { Config } from '@jest/types';
import { sayBeforeExit, sayNow } from '../../../engine/results/say-now';
import { type Project, SharedFixtures } from '../../../engine/sharing/shared-fixtures';
import { resolveSettings } from '../../../settings/resolve';
import type { Settings } from '../../../settings/types';
import type { PortableError } from '../../../support/errors/portable';
import { type Cause, closeAtAnyEnding, signalOf } from '../../sharing/endings';
import { projectOutsideSandbox } from '../../sharing/modules/project';
import {
  directPeer,
  type Invitation,
  type MainProcess,
  type Peer,
  projectIdOf,
  type WorkerProcess,
} from '../../sharing/protocol';
import { ConnectedWorker } from './connected-worker';
import type { Claim, RunLocks } from './run-locks';

interface Parts {
  readonly globalConfig: Config.GlobalConfig;
  readonly configs: ReadonlyMap<string, Config.ProjectConfig>;
  readonly locks: RunLocks;
  /** Tells the run that the process is about to end. */
  stopFiles(): void;
}

const WHEN_ASKED = 'closing the shared fixtures. Press Ctrl-C again to exit at once.';
const AFTER_AN_ERROR =
  "closing the shared fixtures, since nothing caught the error below in Jest's main process. " +
  "If a run fixture started that work, catch the error there, or add an 'error' listener.";

/** One worker, in band or not, as the methods that it calls see it. */
interface Caller {
  readonly claims: Map<number, Claim>;
  recallLocks(id: number): void;
  onWorkerFixtures(): void;
  /** In band there is no line to cut, and nobody to overlap with. */
  readonly hangUp?: () => void;
}

type ClosesFixtures = () => Promise<PortableError[]>;

/** The run's fixtures, and the workers that use them and its locks. A run that uses neither never makes one of these. */
export class SharedResources {
  private readonly fixtures = new SharedFixtures();
  private readonly projects = new Map<string, Project>();
  private readonly settings = new Map<string, Settings>();
  private readonly workers = new Set<ConnectedWorker>();
  private readonly withFixtures = new Map<ConnectedWorker | Peer<WorkerProcess>, ClosesFixtures>();
  /** What went wrong in closing, and has not been reported. */
  private readonly failures: PortableError[] = [];
  private inBand: Peer<WorkerProcess> | undefined;
  private hasHungUp = false;
  private closing: Promise<void> | undefined;
  private stopWatchingEndings: (() => void) | undefined;

  constructor(private readonly run: Parts) {}

  get hasWorkers(): boolean {
    return this.workers.size > 0;
  }

  joinInBand(worker: Peer<WorkerProcess>): Peer<MainProcess> {
    this.inBand = worker;
    return directPeer(
      this.methodsFor({
        claims: new Map(),
        recallLocks: (id) => worker.tell('recallLocks', id),
        onWorkerFixtures: () => this.withFixtures.set(worker, () => worker.call('closeFixtures')),
      }),
    );
  }

  connect(invitation: Invitation): void {
    const claims = new Map<number, Claim>();
    const methods = this.methodsFor({
      claims,
      recallLocks: (id) => worker.recallLocks(id),
      onWorkerFixtures: () => this.withFixtures.set(worker, () => worker.closeFixtures()),
      hangUp: () => worker.disconnect(),
    });
    const worker = new ConnectedWorker(invitation, methods);
    this.workers.add(worker);
    void worker.closed.then(() => {
      this.workers.delete(worker);
      this.withFixtures.delete(worker);
      for (const claim of claims.values()) claim.release();
    });
  }

  /** For when Jest is about to end its workers, which it gives half a second. */
  async dismissWorkers(): Promise<void> {
    await this.closeFixturesOf([...this.workers]);
    for (const worker of this.workers) worker.disconnect();
  }

  /** Closes everything once. Workers go first, since their fixtures use the run's. */
  close(signal?: NodeJS.Signals): Promise<void> {
    return (this.closing ??= (async (): Promise<void> => {
      // A worker's set-up may be waiting for one of these.
      this.fixtures.resources.stopSetUps();
      await this.closeFixturesOf([...this.withFixtures.keys()]);
      this.hasHungUp = true;
      for (const worker of this.workers) {
        if (signal) worker.kill(signal);
        worker.disconnect();
      }
      this.failures.push(...(await this.fixtures.resources.closeAll()));
      this.stopWatchingEndings?.();
    })());
  }

  takeFailures(): PortableError[] {
    return this.failures.splice(0);
  }

  private async closeFixturesOf(workers: readonly (ConnectedWorker | Peer<WorkerProcess>)[]): Promise<void> {
    const failures = await Promise.all(workers.map((worker) => this.withFixtures.get(worker)?.() ?? []));
    this.failures.push(...failures.flat());
  }

  private methodsFor({ claims, recallLocks, onWorkerFixtures, hangUp }: Caller): MainProcess {
    return {
      lock: (id, file, request): Promise<void> | undefined => {
        // The locks of the other workers were freed while their tests still ran, so one that connects late gets none.
        if (this.hasHungUp) hangUp?.();
        const say = (message: string): void => sayNow(message, this.settingsOf(projectIdOf(file)));
        const [granted, claim] = this.run.locks.acquire(file, request, say);
        claims.set(id, claim);
        return granted;
      },
      borrowLocks: (id, file, locks): boolean => {
        const loan = this.run.locks.lend(file, locks, () => recallLocks(id));
        if (loan) claims.set(id, loan);
        return loan !== undefined;
      },
      keepOnly: (id, request) => claims.get(id)?.keepOnly?.(request),
      unlock(id): void {
        claims.get(id)?.release();
        claims.delete(id);
      },
      runFixture: (projectId, request): ReturnType<MainProcess['runFixture']> => {
        this.watchEndings();
        return this.fixtures.answer(request, this.projectOf(projectId));
      },
      noteWorkerFixtures: (): void => {
        this.watchEndings();
        onWorkerFixtures();
      },
      noteClosingFailures: (failures) => void this.failures.push(...failures),
    };
  }

  private settingsOf(projectId: string): Settings {
    const { configs, globalConfig } = this.run;
    if (!this.settings.has(projectId)) {
      const config = configs.get(projectId) as Config.ProjectConfig;
      this.settings.set(projectId, resolveSettings(config, process.env, globalConfig.rootDir));
    }
    return this.settings.get(projectId) as Settings;
  }

  private projectOf(id: string): Project {
    const config = this.run.configs.get(id) as Config.ProjectConfig;
    if (!this.projects.has(id)) this.projects.set(id, projectOutsideSandbox(config, this.settingsOf(id).properties));
    return this.projects.get(id) as Project;
  }

  private watchEndings(): void {
    if (this.stopWatchingEndings || this.closing) return;
    const { watch, watchAll } = this.run.globalConfig;
    const close = async (cause: Cause): Promise<void> => {
      this.run.stopFiles();
      sayBeforeExit(cause === 'error' ? AFTER_AN_ERROR : WHEN_ASKED);
      await this.close(signalOf(cause));
      for (const { stack } of this.takeFailures()) sayBeforeExit(stack);
    };
    const closeWithoutWaiting = (): void => {
      for (const worker of this.workers) worker.kill('SIGKILL');
      this.inBand?.tell('closeWithoutWaiting');
      this.fixtures.resources.closeWithoutWaiting();
    };
    const catches = { uncaughtErrors: true, watchKeys: watch || watchAll };
    this.stopWatchingEndings = closeAtAnyEnding({ close, closeWithoutWaiting }, catches);
  }
}
