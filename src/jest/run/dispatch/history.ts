/* What this machine remembers of each file's last whole run. It is kept in Jest's cache folder, and only orders files. */
import type { AssertionResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { join } from 'node:path';
import type { Lock } from '../../../api/annotations/annotation';
import { WHOLE_RUN } from '../../../api/controls/locks';
import { merged } from '../../../engine/locks/claims';
import { workOf } from '../../../engine/results/parts';
import type { WithNotes, WithResult } from '../../../engine/results/types';
import { MAX_FAILURES } from '../../../engine/state/verdict';
import { isRecord, unlessItThrows } from '../../../support/errors/checks';
import { textOfFile, writeToCache } from '../../../support/loading/files';
import { shortDigest } from '../../../support/system/digest';
import { partsOf } from '../run-files';
import type { Job, LockHint } from './file-queue';

interface Remembered extends Job {
  /** Of the file, in bytes. Once that has changed, its text says more of its locks. */
  readonly size: number | null;
  readonly isParallel?: boolean;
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
  return shortDigest(name, 6);
}

function jobOf(result: TestResult): Job {
  const parts = partsOf(result);
  const work = parts.reduce((sum, part) => sum + workOf(part), 0);
  const duration = Math.max(1, parts.length > 0 ? work : result.perfStats.end - result.perfStats.start);
  const held = parts.flatMap(({ locks }) => locks).filter(({ name }) => name !== WHOLE_RUN);
  const times = new Map<string, number>();
  for (const { name, duration: time } of held) times.set(name, (times.get(name) ?? 0) + time);
  const hintOf = ({ name, mode, limit }: Lock): LockHint => {
    return { name: digestOf(name), mode, limit, share: Math.min(1, (times.get(name) ?? 0) / duration) };
  };
  return { duration, locks: merged(held).map(hintOf) };
}

export class History {
  private readonly projects = new Map<Config.ProjectConfig, Map<string, Remembered>>();
  /** The projects that have a lock or `parallel()`, or had one. Any other has no use for a history. */
  private readonly toWrite = new Set<Config.ProjectConfig>();

  /** `locks` is missing for a file that has changed since. */
  of({ path, context }: Test): (Pick<Job, 'duration'> & Partial<Remembered>) | undefined {
    const known = this.filesOf(context.config).get(path);
    return known && known.size !== context.hasteFS.getSize(path) ? { ...known, locks: undefined } : known;
  }

  /** A file that did not run whole and once would seem shorter or longer than it is. */
  add({ path, context }: Test, result: TestResult & WithNotes): void {
    const isUnusual = ({ jupiter }: AssertionResult & WithResult): boolean =>
      jupiter?.outcome === 'deselected' || jupiter?.condition === MAX_FAILURES || jupiter?.rounds !== undefined;
    if (result.testExecError || result.testResults.some(isUnusual)) return;
    const files = this.filesOf(context.config);
    const now = { ...jobOf(result), isParallel: result.jupiter?.isParallel, size: context.hasteFS.getSize(path) };
    if ([now, files.get(path)].some((each) => each?.locks.length || each?.isParallel)) this.toWrite.add(context.config);
    files.set(path, now);
  }

  /** `hasGuessed` has it written even with no lock, to correct the guess. A cache that cannot be written costs only time. */
  write(hasGuessed: boolean): void {
    for (const config of hasGuessed ? this.projects.keys() : this.toWrite)
      unlessItThrows(() => writeToCache(pathOf(config), JSON.stringify(Object.fromEntries(this.filesOf(config)))));
  }

  private filesOf(config: Config.ProjectConfig): Map<string, Remembered> {
    if (!this.projects.has(config)) this.projects.set(config, read(config));
    return this.projects.get(config) as Map<string, Remembered>;
  }
}
