import { failsUnderFailOnFlaky } from '../../engine/results/types';
import { simulatedFacts } from '../../settings/host/facts';
import { misspeltVariables } from '../../settings/variables';
import { counted, oneLine } from '../../support/text/lines';
import { FAILS_UNDER } from '../format';
import { NOT_FAILED } from '../identity';
import { distinctSettings, isRuledOut, type RanFile, type RunScope } from '../run';
import { type Notice, unmatchedSettings } from './unmatched';

export interface Notices {
  readonly lines: readonly string[];
  /** Why `strict` fails the run, if it does. */
  readonly strictFailures: readonly string[];
}

function simulatedHosts(files: readonly RanFile[]): string[] {
  return distinctSettings(files)
    .map(({ properties }) => simulatedFacts(properties).map((name) => `${name}=${properties.get(name)}`))
    .flatMap((facts) => (facts.length > 0 ? `The host is simulated: ${facts.join(', ')}.` : []));
}

function notLoaded(files: readonly RanFile[]): string[] {
  const ruledOut = files.filter((file) => isRuledOut(file) && file.tests[0]?.result.reason !== NOT_FAILED);
  if (ruledOut.length === 0) return [];
  const filters = new Set(distinctSettings(ruledOut).map(({ tags }) => `"${tags?.source}"`));
  const [was, them] = ruledOut.length === 1 ? ['was', 'it'] : ['were', 'them'];
  const count = `${ruledOut.length} of ${counted(files.length, 'file')}`;
  return [`${count} ${was} not loaded, since no test in ${them} can match ${[...filters].join(' or ')}.`];
}

function loadedInDoubt(files: readonly RanFile[]): string[] {
  const causes = files.flatMap(({ notes, project }) =>
    notes?.scanGaveUp ? `${project ? `[${project}] ` : ''}${notes.scanGaveUp}` : [],
  );
  const counts = new Map<string, number>();
  for (const cause of causes) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([cause, count]) => `The scan for tags could not rule out ${counted(count, 'file')}: ${cause}.`);
}

function slipsInConfig(files: readonly RanFile[]): Notice[] {
  return distinctSettings(files).flatMap(({ slips, strict }) => slips.map((text) => ({ text, failsRun: strict })));
}

function warningsOf({ path, notes, settings, redact }: RanFile): Notice[] {
  return (notes?.warnings ?? []).map((warning) => ({
    text: `${path}: ${redact(warning)}`,
    failsRun: !!settings?.strict && !!notes?.slips?.includes(warning),
  }));
}

/** Why `failOnFlaky` fails the run, if it does. */
export function flakyFailures(files: readonly RanFile[]): string[] {
  const watched = files.filter(({ settings }) => settings?.failOnFlaky);
  const count = watched.reduce(
    (sum, { tests }) => sum + tests.filter(({ result }) => failsUnderFailOnFlaky(result)).length,
    0,
  );
  return count > 0 ? [`${FAILS_UNDER} failOnFlaky: ${counted(count, 'test')} passed only after a retry.`] : [];
}

/** What the user should know about a run besides its results. */
export function noticesOf(files: readonly RanFile[], scope: RunScope): Notices {
  const found = [...slipsInConfig(files), ...unmatchedSettings(files, scope), ...files.flatMap(warningsOf)];
  const failures = new Set(found.flatMap(({ text, failsRun }) => (failsRun ? text : [])));
  const lines = [
    ...simulatedHosts(files),
    ...misspeltVariables(process.env),
    ...notLoaded(files),
    ...found.flatMap(({ text }) => (failures.has(text) ? [] : text)),
    ...loadedInDoubt(files),
  ];
  const heading = failures.size > 0 ? [`${FAILS_UNDER} strict:`] : [];
  return {
    lines: [...new Set(lines)],
    strictFailures: [...heading, ...[...failures].map((text) => `  ${oneLine(text)}`)],
  };
}
