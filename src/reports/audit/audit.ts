import { resolve } from 'node:path';
import { anyMatchesCondition, matchesCondition } from '../../settings/condition-patterns';
import type { Report } from '../format';
import { Coverage } from './coverage';
import { type AuditedTest, type HostSkip, isDeselection, type MergedFile, Merger } from './merge';
import { readReport, reportPaths } from './read';

export interface Audit {
  readonly reports: number;
  readonly hosts: readonly string[];
  /** Tests that ran on no host, for a reason that is not allowed. */
  readonly nowhere: readonly AuditedTest[];
  /** Tests that ran on no host, and only for allowed reasons. */
  readonly allowed: readonly AuditedTest[];
  readonly ran: readonly AuditedTest[];
  /** How many shards have no report, and how many runs stopped early. */
  readonly missingRuns: number;
  readonly notices: readonly string[];
}

export interface ResultKeeper {
  add(report: Report, files: readonly MergedFile[], path: string): void;
}

function skipsOf(test: AuditedTest): HostSkip[] {
  return test.skips.flatMap((skips) => skips ?? []);
}

export function isFilteredOutEverywhere(test: AuditedTest): boolean {
  return skipsOf(test).every(isDeselection);
}

/** Once some job has selected a test, the jobs that did not need no excuse. */
function isExcused(test: AuditedTest, allow: readonly string[]): boolean {
  const skips = isFilteredOutEverywhere(test) ? skipsOf(test) : skipsOf(test).filter((skip) => !isDeselection(skip));
  return skips.every((skip) => anyMatchesCondition(allow, skip));
}

/** `keeper` wants each report whole, with its attachments. */
export function audit(given: readonly string[], allow: readonly string[], keeper?: ResultKeeper): Audit {
  // A report may be named both by itself and by its folder.
  const paths = [...new Map(given.flatMap(reportPaths).map((path) => [resolve(path), path])).values()];
  const merger = new Merger();
  const coverage = new Coverage();
  for (const path of paths) {
    const report = readReport(path, keeper !== undefined);
    coverage.add(path, report);
    const files = merger.add(report);
    keeper?.add(report, files, path);
  }
  const [nowhere, allowed, ran]: [AuditedTest[], AuditedTest[], AuditedTest[]] = [[], [], []];
  const tests = merger.tests();
  for (const test of tests) (test.ran.some(Boolean) ? ran : isExcused(test, allow) ? allowed : nowhere).push(test);
  const unmatched = allow.filter(
    (pattern) => !tests.some((test) => skipsOf(test).some((skip) => matchesCondition(pattern, skip))),
  );
  const notices = [
    ...coverage.gaps(),
    ...coverage.notices(),
    ...unmatched.map((pattern) => `--allow "${pattern}" matches no skip.`),
  ];
  return {
    reports: paths.length,
    hosts: merger.hosts,
    nowhere,
    allowed,
    ran,
    missingRuns: coverage.missingRuns(),
    notices,
  };
}
