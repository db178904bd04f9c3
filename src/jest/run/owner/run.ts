import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { randomUUID } from 'node:crypto';
import { sleep } from '../../../support/async/time-limit';
import type { PortableError } from '../../../support/errors/portable';
import { lazy } from '../../../support/loading/lazy';
import { projectPath } from '../../../support/text/paths';
import { fileKey, type Invitation, type OwnedConfig, runsInThisProcess } from '../../sharing/protocol';
import { RunLocks } from './run-locks';
import type { SharedResources } from './shared-resources';

const sharedResources = lazy((): typeof import('./shared-resources') => require('./shared-resources'));

const runs = new WeakMap<Config.GlobalConfig, Run>();

/** One run of Jest, or one rerun of watch mode. Projects with different runners share it, and run one after another. */
export class Run {
  /** For the runner to send to its workers. */
  readonly ownedConfig: OwnedConfig;
  private readonly id = randomUUID();
  private readonly locks = new RunLocks();
  private readonly configs = new Map<string, Config.ProjectConfig>();
  private shared: SharedResources | undefined;
  private runnersLeft = 0;
  private failedTests = 0;
  private hasStopped = false;

  /** Counts a runner in. Jest makes all of them before it starts any. */
  static join(globalConfig: Config.GlobalConfig): Run {
    const run = runs.get(globalConfig) ?? new Run(globalConfig);
    runs.set(globalConfig, run);
    run.runnersLeft += 1;
    return run;
  }

  private constructor(private readonly globalConfig: Config.GlobalConfig) {
    this.ownedConfig = Object.freeze({ ...globalConfig, jupiterRunId: this.id });
    runsInThisProcess.set(this.id, (worker) => this.resources().joinInBand(worker));
  }

  get isShared(): boolean {
    return this.shared !== undefined;
  }

  /** Whether shared resources are being closed early. No file may start then, and no result may reach Jest. */
  get isStopping(): boolean {
    return this.hasStopped && this.isShared;
  }

  accept(invitation: Invitation): void {
    this.resources().connect(invitation);
  }

  /** Gives a promise while the file has to wait for an isolated test. */
  startFile({ path, context: { config } }: Test): Promise<void> | undefined {
    this.configs.set(config.id, config);
    return this.locks.startFile(fileKey(config, path), projectPath(config.rootDir, path));
  }

  endFile({ path, context: { config } }: Test): void {
    this.locks.endFile(fileKey(config, path));
  }

  /** Foresees `--bail`, by which Jest exits as it takes a result. */
  countFailures(failedTests: number): void {
    const { bail } = this.globalConfig;
    this.failedTests += failedTests;
    this.hasStopped ||= bail > 0 && this.failedTests >= bail;
  }

  /** Closes what must be closed before Jest gets a result, and gives what went wrong. `isLast` is of one runner. */
  async closeBeforeResult(isLast: boolean): Promise<PortableError[]> {
    const { shared } = this;
    if (this.hasStopped || (isLast && this.runnersLeft === 1)) return this.close();
    if (!shared?.hasWorkers || this.locks.isAnyFileRunning) return [];
    // Jest may have another file that it has yet to start.
    await sleep(0);
    if (!this.locks.isAnyFileRunning) await shared.dismissWorkers();
    return [];
  }

  /** Ends the run early. */
  stop(): Promise<PortableError[]> {
    this.hasStopped = true;
    return this.close();
  }

  /** Counts a runner out. The run ends with the last, or with one that failed, since Jest then starts no other. */
  async leave(hasFailed: boolean): Promise<PortableError[]> {
    this.runnersLeft -= 1;
    if (this.runnersLeft > 0 && !hasFailed) return [];
    runs.delete(this.globalConfig);
    runsInThisProcess.delete(this.id);
    return this.stop();
  }

  private async close(): Promise<PortableError[]> {
    await this.shared?.close();
    return this.shared?.takeFailures() ?? [];
  }

  private resources(): SharedResources {
    const { globalConfig, configs, locks } = this;
    const stopFiles = (): void => void (this.hasStopped = true);
    this.shared ??= new (sharedResources().SharedResources)({ globalConfig, configs, locks, stopFiles });
    // So that it refuses to start anything.
    if (this.hasStopped) void this.shared.close();
    return this.shared;
  }
}
