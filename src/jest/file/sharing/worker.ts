import type { Config } from '@jest/types';
import type { PlaceInRow, SharedAnswer, SharedRequest } from '../../../api/test-file/run-owner';
import { sayBeforeExit } from '../../../engine/results/say-now';
import type { LockRequest } from '../../../engine/sharing/lock-table';
import { type Project, SharedFixtures } from '../../../engine/sharing/shared-fixtures';
import type { Settings } from '../../../settings/types';
import { explain } from '../../../support/errors/misuse';
import { type PortableError, toPortable } from '../../../support/errors/portable';
import { catchUncaught } from '../../../support/errors/uncaught';
import { closeAtAnyEnding, type Closing } from '../../sharing/endings';
import { projectOutsideSandbox } from '../../sharing/modules/project';
import { directPeer, type MainProcess, type Peer, runsInThisProcess, type WorkerProcess } from '../../sharing/protocol';
import { SocketPeer } from '../../sharing/socket-peer';
import { inviteMainProcess } from './invite';
import { LockClient } from './lock-client';

const BETWEEN_FILES = 'Nothing caught an error between two files, in a worker that has fixtures open';

/** What one worker keeps from file to file: its fixtures, and its line to the main process. In band there is one. */
export class Worker implements WorkerProcess {
  private fixtures = new SharedFixtures();
  private readonly projects = new Map<string, Project>();
  private readonly main: Promise<Peer<MainProcess>>;
  private readonly isInBand: boolean;
  /** The fixtures that the main process has been told of. */
  private readonly named = new Set<string>();
  private catchesErrors = false;
  private locks: LockClient | undefined;
  private stopWatchingEndings: (() => void) | undefined;

  constructor(
    readonly runId: string,
    rootDir: string,
  ) {
    const join = runsInThisProcess.get(runId);
    this.isInBand = join !== undefined;
    this.main = join ? Promise.resolve(join(directPeer<WorkerProcess>(this))) : this.connect(rootDir);
  }

  async lock(file: string, request: LockRequest, row: PlaceInRow | undefined): Promise<() => void> {
    const main = await this.main;
    // In band, asking costs nothing, so nothing is borrowed.
    return (this.locks ??= new LockClient(main)).take(file, request, this.isInBand ? undefined : row);
  }

  leaveRow(): void {
    this.locks?.endLoan();
  }

  recallLocks(id: number): void {
    this.locks?.recall(id);
  }

  async runFixture(request: SharedRequest, config: Config.ProjectConfig): Promise<SharedAnswer> {
    try {
      return await (await this.main).call('runFixture', config.id, request);
    } catch (error) {
      return { failure: toPortable(error) };
    }
  }

  async workerFixture(request: SharedRequest, config: Config.ProjectConfig, settings: Settings): Promise<SharedAnswer> {
    const main = await this.main;
    if (!this.named.has(request.name) && this.fixtures.resources.takesSetUps) {
      if (this.named.size === 0) this.watchEndings();
      this.named.add(request.name);
      main.tell('noteWorkerFixture', request.name);
    }
    if (!this.projects.has(config.id)) {
      const runFixture: Project['runFixture'] = (wanted) => this.runFixture(wanted, config);
      this.projects.set(config.id, { ...projectOutsideSandbox(config, settings.properties), runFixture });
    }
    return this.fixtures.answer(request, this.projects.get(config.id) as Project);
  }

  ping(): void {
    // That it is answered is all that matters.
  }

  async closeFixtures(): Promise<void> {
    const failures = await this.fixtures.resources.closeAll();
    // The main process and a signal may both ask, and only one of them should report.
    await this.report(failures.splice(0));
    await (await this.main).call('noteClosed').catch(() => undefined);
    this.stopWatchingEndings?.();
  }

  /** Between files, an error would end the worker with its fixtures open. In a file, circus takes over and fails a test. */
  catchErrorsBetweenFiles(jestsListeners: readonly NodeJS.UncaughtExceptionListener[]): void {
    if (this.isInBand || this.named.size === 0 || this.catchesErrors) return;
    this.catchesErrors = true;
    for (const listener of jestsListeners) process.off('uncaughtException', listener);
    catchUncaught((error) => void this.report([toPortable(explain(BETWEEN_FILES, error))]));
  }

  closeWithoutWaiting(): void {
    this.fixtures.resources.closeWithoutWaiting();
  }

  /** Jest kills a worker whose heap is over `workerIdleMemoryLimit` after a file, and leaves it no time to close. */
  closeIfOverLimit(limit: number): Promise<void> | undefined {
    if (this.isInBand || this.named.size === 0 || process.memoryUsage().heapUsed <= limit) return undefined;
    return this.closeFixtures().then(() => {
      // Jest measures again, and may keep the worker after all.
      this.fixtures = new SharedFixtures();
      this.named.clear();
    });
  }

  private async report(failures: readonly PortableError[]): Promise<void> {
    if (failures.length === 0) return;
    await (await this.main).call('noteFailures', failures).catch(() => {
      for (const { stack } of failures) sayBeforeExit(stack);
    });
  }

  /** In band, the main process sees to this. */
  private watchEndings(): void {
    const closing: Closing = {
      close: () => this.closeFixtures(),
      closeWithoutWaiting: () => this.closeWithoutWaiting(),
    };
    if (!this.isInBand) this.stopWatchingEndings = closeAtAnyEnding(closing);
  }

  private async connect(rootDir: string): Promise<Peer<MainProcess>> {
    const main = new SocketPeer<MainProcess>(await inviteMainProcess(rootDir), this);
    // The main process may have been killed.
    void main.closed.then(() => this.closeFixtures());
    // It frees a worker's locks as it hangs up.
    void main.closed.then(() => this.locks?.endLoan());
    return main;
  }
}
