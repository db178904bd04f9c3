import type { Report } from '../format';
import { hostLabel } from './merge';

const MOST_LISTED = 10;

interface ShardSet {
  readonly host: string;
  readonly count: number;
  /** One of its reports, by which the user can tell the job. */
  readonly example: string;
  /** How many reports there are of each shard. */
  readonly present: Map<number, number>;
}

function missingShards({ host, count, example, present }: ShardSet): string[] {
  const lacking = count - present.size;
  if (lacking === 0) return [];
  const first = Array.from({ length: Math.min(count, present.size + MOST_LISTED) }, (_, position) => position + 1);
  const listed = first.filter((index) => !present.has(index)).slice(0, MOST_LISTED);
  const numbers = `${listed.join(', ')}${lacking > listed.length ? ', …' : ''} of ${count}`;
  return [
    `The ${lacking === 1 ? `report of shard ${numbers} is` : `reports of shards ${numbers} are`} missing beside ${example} (${host}).`,
  ];
}

/** Jobs that differ only in a variable or a property look alike, so one's shard can hide the lack of another's. */
function unevenShards({ count, example, present }: ShardSet): string[] {
  if (present.size < count || new Set(present.values()).size === 1) return [];
  return [`Beside ${example}, some shards have more reports than others. Check that no job's report is missing.`];
}

/** Follows what the reports lack, as opposed to what they hold. */
export class Coverage {
  private readonly sets = new Map<string, ShardSet>();
  private readonly incomplete: string[] = [];
  private readonly tooOld: string[] = [];
  private hasEveryFile = false;

  add(path: string, report: Report): void {
    const { complete, shard, someFilesOnly, deselected } = report;
    if (complete === false) this.incomplete.push(path);
    if (!deselected) this.tooOld.push(path);
    this.hasEveryFile ||= !someFilesOnly;
    if (!shard) return;
    const host = hostLabel(report);
    const key = JSON.stringify([host, report.package, shard.count, shard.set]);
    if (!this.sets.has(key)) this.sets.set(key, { host, count: shard.count, example: path, present: new Map() });
    const { present } = this.sets.get(key) as ShardSet;
    present.set(shard.index, (present.get(shard.index) ?? 0) + 1);
  }

  /** How many runs and shards should have given results and did not. */
  missingRuns(): number {
    return [...this.sets.values()].reduce(
      (sum, { count, present }) => sum + count - present.size,
      this.incomplete.length,
    );
  }

  /** Says which those are. */
  gaps(): string[] {
    const sets = [...this.sets.values()];
    const short = sets.filter(({ count, present }) => present.size < count);
    const mayBeOneRun = short.some((a) => short.some((b) => a !== b && a.count === b.count));
    return [
      ...this.incomplete.map((path) => `${path} is from a run that stopped early, so it lacks some files.`),
      ...short.flatMap(missingShards),
      ...(mayBeOneRun ? ['Shards make a whole only if they have the same host, filters and test files.'] : []),
    ];
  }

  /** What the audit cannot see. */
  notices(): string[] {
    const someFiles =
      'Every run was of only some files, as under a path or --onlyChanged, so other files are not audited.';
    return [
      ...this.tooOld.map(
        (path) => `${path} is from an earlier jest-jupiter, so it cannot show a missing shard or a deselected test.`,
      ),
      ...[...this.sets.values()].flatMap(unevenShards),
      ...(this.hasEveryFile ? [] : [someFiles]),
    ];
  }
}
