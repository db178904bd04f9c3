import { durationText } from '../../support/text/duration';
import { type AuditedTest, isDeselection } from '../audit/merge';
import type { ReportTest } from '../format';
import { quarantineText, standingOf } from '../quarantine';
import type { PageOutcome, PageResult } from './data';

type Fact = NonNullable<PageResult['facts']>[number];

function outcomeOf({ outcome, flaky }: ReportTest): PageOutcome {
  if (outcome === 'disabled' || outcome === 'aborted') return 'skipped';
  return outcome === 'passed' && flaky ? 'flaky' : outcome;
}

function factsOf(test: ReportTest): Fact[] | undefined {
  const { properties, entries, locks, isolated, lockWait, sharedFixtures, rounds } = test;
  if (!(properties ?? entries ?? locks ?? isolated ?? lockWait ?? sharedFixtures ?? rounds)) return undefined;
  const held = [
    ...(isolated ? ['the whole run'] : []),
    ...(locks ?? []).map(({ name, mode, limit }) => `${name} (${limit ? `limit ${limit}` : mode})`),
  ];
  const ofRun = {
    Rounds: rounds ? `failed ${rounds.failed} of ${rounds.ran}` : '',
    Locks: held.join(', '),
    'Waited for locks': lockWait ? durationText(lockWait) : '',
    'Shared fixtures': (sharedFixtures ?? []).map(({ name, scope }) => `${name} (${scope})`).join(', '),
  };
  return [
    ...Object.entries(properties ?? {}),
    ...(entries ?? []).map(({ key, value }): Fact => [key, value]),
    ...Object.entries(ofRun).filter(([, value]) => value !== ''),
  ];
}

/** `rest` is what only the whole page can tell. */
export function resultOf(
  test: ReportTest,
  {
    host,
    report,
    fileOutput,
    attachments,
    rerun,
  }: Pick<PageResult, 'host' | 'report' | 'fileOutput' | 'attachments' | 'rerun'>,
): PageResult {
  const { duration, reason, condition, errors, failedAttempts, output } = test;
  const [outcome, facts, standing] = [outcomeOf(test), factsOf(test), standingOf(test)];
  return {
    host,
    report,
    outcome,
    duration: duration || undefined,
    reason,
    // Beside the reason of a crash, `load` would mislead.
    condition: test.titles.length > 0 ? condition : undefined,
    errors,
    failedAttempts,
    output,
    fileOutput,
    attachments,
    facts,
    rerun,
    quarantine: standing && test.quarantine && { standing, text: quarantineText(test.quarantine) },
  };
}

/** Where a file or a parameterized test made no tests, its reasons stand for those that another host made. */
function lentResults({ skips }: AuditedTest, own: readonly PageResult[]): PageResult[] {
  return skips.flatMap((lent = [], host) => {
    const here = own.filter((result) => result.host === host);
    if (here.some(({ outcome }) => outcome !== 'deselected')) return [];
    return lent
      .filter((skip) => here.length === 0 || !isDeselection(skip))
      .map((skip): PageResult => ({
        host,
        outcome: isDeselection(skip) ? 'deselected' : 'skipped',
        reason: skip.reason,
        condition: skip.condition,
      }));
  });
}

/** A test's results by host. That a job filtered it out is said only of a host where no job selected it. */
export function settledResults(test: AuditedTest, own: readonly PageResult[]): readonly PageResult[] {
  if (own.length === 1 && test.skips.length === 0) return own;
  const all = [...own, ...lentResults(test, own)];
  const selecting = new Set(all.filter(({ outcome }) => outcome !== 'deselected').map(({ host }) => host));
  return all
    .filter(({ outcome, host }) => outcome !== 'deselected' || !selecting.has(host))
    .sort((a, b) => a.host - b.host);
}
