/* What this machine remembers of each file's last whole run. It is kept in Jest's cache folder, and only orders files. */
import type { AssertionResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { merged } from '../../../engine/locks/claims';
import type { WithResult } from '../../../engine/results/types';
import { isRecord, unlessItThrows } from '../../../support/errors/checks';
import { textOfFile } from '../../../support/loading/files';
import { unmocked } from '../../../support/loading/unmocked';
import type { Job, LockHint } from './file-queue';

interface Remembered extends Job {
  /** Of the file, in bytes. Once that has changed, its text says more of its locks. */
  readonly size: number | null;
}

function pathOf({ cacheDirectory, id }: Config.ProjectConfig): string {
  return join(cacheDirectory, `jest-jupiter-history-${id}.json`);
}

function isHint(value: unknown): value is LockHint {
  const { name, mode, limit = 1, share } = Object(value) as Partial<LockHint>;
  return typeof name === 'string' && typeof mode === 'string' && limit >= 1 && Number.isFinite(share);
}

function isRemembered(value: unknown): value is Remembered {
  const { duration, locks } = Object(value) as Partial<Remembered>;
  return Number.isFinite(duration) && Array.isArray(locks) && locks.every(isHint);
}

function read(config: Config.ProjectConfig): Map<string, Remembered> {
  const stored: unknown = config.cache
    ? unlessItThrows(() => JSON.parse(textOfFile(pathOf(config))) as unknown)
    : undefined;
  const entries = isRecord(stored) ? Object.entries(stored) : [];
  return new Map(entries.filter((entry): entry is [string, Remembered] => isRemembered(entry[1])));
}

function jobOf({ perfStats, testResults }: TestResult): Job {
  const ran = testResults.filter(({ status }) => status === 'passed' || status === 'failed') as (AssertionResult &
    WithResult)[];
  const waited = ran.reduce((sum, { jupiter }) => sum + (jupiter?.lockWait ?? 0), 0);
  const duration = Math.max(1, perfStats.end - perfStats.start - waited);
  const locks = merged(ran.flatMap(({ jupiter }) => jupiter?.locks ?? [])).map((lock) => {
    const holders = ran.filter(({ jupiter }) => jupiter?.locks?.some(({ name }) => name === lock.name));
    const held = holders.reduce((sum, test) => sum + (test.duration ?? 0), 0);
    // A lock that every test has is most likely on the file, and then covers its hooks too.
    return { ...lock, share: holders.length === ran.length ? 1 : Math.min(1, held / duration) };
  });
  return { duration, locks };
}

export class History {
  private readonly projects = new Map<Config.ProjectConfig, Map<string, Remembered>>();
  /** The projects that have a lock, or had one. Any other has no use for a history. */
  private readonly toWrite = new Set<Config.ProjectConfig>();

  /** `locks` is missing for a file that has changed since. */
  of({ path, context }: Test): (Pick<Job, 'duration'> & Partial<Job>) | undefined {
    const known = this.filesOf(context.config).get(path);
    return known && known.size !== context.hasteFS.getSize(path) ? { duration: known.duration } : known;
  }

  /** A file of which a filter left something out, or that failed to load, would seem shorter than it is. */
  add({ path, context }: Test, result: TestResult): void {
    const isDeselected = ({ jupiter }: AssertionResult & WithResult): boolean => jupiter?.outcome === 'deselected';
    if (result.testExecError || result.testResults.some(isDeselected)) return;
    const [files, job] = [this.filesOf(context.config), jobOf(result)];
    if (job.locks.length > 0 || files.get(path)?.locks.length) this.toWrite.add(context.config);
    files.set(path, { ...job, size: context.hasteFS.getSize(path) });
  }

  /** A cache that cannot be written costs only time. */
  write(): void {
    const writeOne = (config: Config.ProjectConfig): void => {
      const path = pathOf(config);
      mkdirSync(config.cacheDirectory, { recursive: true });
      // Another Jest may be reading it.
      writeFileSync(`${path}.${process.pid}`, JSON.stringify(Object.fromEntries(this.filesOf(config))));
      renameSync(`${path}.${process.pid}`, path);
    };
    for (const config of this.toWrite) unlessItThrows(() => unmocked(() => writeOne(config)));
  }

  private filesOf(config: Config.ProjectConfig): Map<string, Remembered> {
    if (!this.projects.has(config)) this.projects.set(config, read(config));
    return this.projects.get(config) as Map<string, Remembered>;
  }
}
