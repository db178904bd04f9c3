/* Reads the reports that `merge` or `--rerun` is given, and keeps one for each run. */
import { hostLabel } from '../audit/merge';
import { distinctPaths, readReport } from '../audit/read';
import type { Report, StoredCoverage } from '../format';

export interface ChosenReport {
  readonly path: string;
  /** Without its coverage, which is read again if it is wanted. */
  readonly report: Report;
  readonly provider: StoredCoverage['provider'] | undefined;
}

function isSameShard(a: Report, b: Report): boolean {
  return (
    !!a.shard && a.shard.index === b.shard?.index && a.shard.count === b.shard.count && hostLabel(a) === hostLabel(b)
  );
}

function hasSameSelection(a: Report, b: Report): boolean {
  return a.shard?.selection !== undefined && a.shard.selection === b.shard?.selection;
}

/** Whether `later` is of another try at the same shard. A run that was killed has not said how it divided its files. */
function replaces(later: Report, earlier: Report): boolean {
  if (!isSameShard(later, earlier)) return false;
  if (!later.shard?.set || !earlier.shard?.set) return hasSameSelection(later, earlier);
  return later.shard.set === earlier.shard.set && later.package === earlier.package;
}

/** Names the run that a set of shards is of. Projects with a report each add their names to it. */
function divisionOf({ shard }: Report): string | undefined {
  return shard?.set.split(' ')[0];
}

/** Two whole sets of the same files lack nothing, but have each test twice. */
export function doubledRuns(chosen: readonly ChosenReport[]): string[] {
  const firsts = chosen.filter(({ report: { shard } }) => shard?.index === 1 && shard.set !== '');
  for (const { path, report } of firsts) {
    const isDouble = (other: Report): boolean =>
      hasSameSelection(report, other) &&
      hostLabel(report) === hostLabel(other) &&
      report.package === other.package &&
      (divisionOf(report) !== divisionOf(other) || report.shard?.count !== other.shard?.count);
    const double = firsts.find((other) => isDouble(other.report));
    if (double)
      return [
        `${path} and ${double.path} are of the same files, cut differently or with another -t. Merge one set of shards.`,
      ];
  }
  return [];
}

export function chooseReports(
  given: readonly string[],
  purpose: 'merge' | 'rerun',
): { readonly chosen: ChosenReport[]; readonly notices: string[] } {
  const read = distinctPaths(given, purpose).map((path): ChosenReport => {
    const { coverage, ...report } = readReport(path, purpose === 'merge', purpose);
    return { path, report, provider: coverage?.provider };
  });
  read.sort((a, b) => Date.parse(b.report.startedAt) - Date.parse(a.report.startedAt));
  const [chosen, notices]: [ChosenReport[], string[]] = [[], []];
  for (const each of read) {
    const { path, report } = each;
    const isCopy = (other: Report): boolean =>
      other.startedAt === report.startedAt && JSON.stringify(other) === JSON.stringify(report);
    if (read.slice(0, read.indexOf(each)).some((other) => isCopy(other.report))) continue;
    const later = chosen.find((other) => replaces(other.report, report));
    if (!later) chosen.push(each);
    else notices.push(`${path} is left out, since ${later.path} is a later report of shard ${report.shard?.index}.`);
  }
  const placeOf = ({ report }: ChosenReport): number => report.shard?.index ?? 0;
  return { chosen: chosen.sort((a, b) => placeOf(a) - placeOf(b) || (a.path < b.path ? -1 : 1)), notices };
}

/** Says which reports keep the coverage from being that of one run. */
export function coverageGaps(chosen: readonly ChosenReport[]): string[] {
  const fix = ({ report }: ChosenReport): string =>
    report.shard
      ? 'Run that shard with --coverage.'
      : 'Only a run with --coverage and --shard keeps it, if only --shard=1/1.';
  const gaps = chosen.flatMap((each) => (each.provider ? [] : `${each.path} has no coverage. ${fix(each)}`));
  const [first, ...others] = chosen.filter(({ provider }) => provider);
  const other = others.find(({ provider }) => provider !== first?.provider);
  return other ? [...gaps, `${first?.path} and ${other.path} have different coverage providers. Use one.`] : gaps;
}

/** Projects may each have a report of their own, and each of those has the coverage of the whole shard. */
export function* coverageIn(chosen: readonly ChosenReport[]): Iterable<StoredCoverage> {
  const runOf = ({ report }: ChosenReport): string =>
    `${report.startedAt} ${report.shard?.index} ${divisionOf(report)}`;
  for (const { path } of new Map(chosen.map((each) => [runOf(each), each])).values())
    yield readReport(path, false, 'merge').coverage as StoredCoverage;
}
