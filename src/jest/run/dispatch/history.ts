/* What this machine remembers of each file's last whole run. It is kept in Jest's cache folder, and only orders files. */
import type { AssertionResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { createHash } from 'node:crypto';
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

/** A lock's name may be an address with a password, and CI servers upload the cache. Two that collide cost only time. */
export function digestOf(name: string): string {
  return createHash('sha256').update(name).digest('hex').slice(0, 6);
}

function jobOf({ perfStats, testResults }: TestResult): Job {
  const ran: (AssertionResult & WithResult)[] = testResults.filter(
    ({ status }) => status === 'passed' || status === 'failed',
  );
  const byName = new Map<string, { holders: number; time: number }>();
  let [waited, busy] = [0, 0];
  for (const { jupiter, duration } of ran) {
    waited += jupiter?.lockWait ?? 0;
    busy += duration ?? 0;
    for (const { name } of jupiter?.locks ?? []) {
      const { holders = 0, time = 0 } = byName.get(name) ?? {};
      byName.set(name, { holders: holders + 1, time: time + (duration ?? 0) });
    }
  }
  const whole = perfStats.end - perfStats.start;
  // The waits of concurrent tests overlap, so they can add up to more than the whole.
  const duration = Math.max(1, whole - waited, Math.min(whole, busy));
  const locks = merged(ran.flatMap(({ jupiter }) => jupiter?.locks ?? [])).map((lock) => {
    const { holders = 0, time = 0 } = byName.get(lock.name) ?? {};
    // A lock that every test has is most likely on the file, and then covers its hooks too.
    return { ...lock, name: digestOf(lock.name), share: holders === ran.length ? 1 : Math.min(1, time / duration) };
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

  /** `hasGuessed` has it written even with no lock, to correct the guess. A cache that cannot be written costs only time. */
  write(hasGuessed: boolean): void {
    const writeOne = (config: Config.ProjectConfig): void => {
      const path = pathOf(config);
      mkdirSync(config.cacheDirectory, { recursive: true });
      // Another Jest may be reading it.
      writeFileSync(`${path}.${process.pid}`, JSON.stringify(Object.fromEntries(this.filesOf(config))), {
        mode: 0o600,
      });
      renameSync(`${path}.${process.pid}`, path);
    };
    for (const config of hasGuessed ? this.projects.keys() : this.toWrite)
      unlessItThrows(() => unmocked(() => writeOne(config)));
  }

  private filesOf(config: Config.ProjectConfig): Map<string, Remembered> {
    if (!this.projects.has(config)) this.projects.set(config, read(config));
    return this.projects.get(config) as Map<string, Remembered>;
  }
}
