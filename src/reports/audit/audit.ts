import { matchesAny, matchesWildcard } from '../../support/text/wildcard';
import { type AuditedTest, type HostSkip, Merger } from './merge';
import { readReport, reportPaths } from './read';

export interface Audit {
  readonly reports: number;
  readonly hosts: readonly string[];
  /** Tests that ran on no host, for a reason that is not allowed. */
  readonly nowhere: readonly AuditedTest[];
  /** Tests that ran on no host, and only for allowed reasons. */
  readonly allowed: readonly AuditedTest[];
  readonly ran: readonly AuditedTest[];
  readonly notices: readonly string[];
  /** How many reports are from a run that never got to write its results. */
  readonly unfinished: number;
}

function skipsOf(test: AuditedTest): HostSkip[] {
  return test.skips.flatMap((skips) => skips ?? []);
}

export function audit(given: readonly string[], allow: readonly string[]): Audit {
  const paths = given.flatMap(reportPaths);
  const merger = new Merger();
  const notices: string[] = [];
  let unfinished = 0;
  for (const path of paths) {
    const report = readReport(path);
    if (report.complete === false) notices.push(`${path} is from a run that stopped early, so it lacks some files.`);
    if (report.complete === false && report.files.length === 0) unfinished += 1;
    merger.add(report);
  }
  const [nowhere, allowed, ran]: [AuditedTest[], AuditedTest[], AuditedTest[]] = [[], [], []];
  const conditions = new Set<string>();
  for (const test of merger.tests()) {
    const skips = skipsOf(test);
    for (const { condition } of skips) conditions.add(condition);
    if (test.ran.some(Boolean)) ran.push(test);
    else (skips.every(({ condition }) => matchesAny(allow, condition)) ? allowed : nowhere).push(test);
  }
  for (const pattern of allow) {
    if (![...conditions].some((name) => matchesWildcard(pattern, name)))
      notices.push(`--allow "${pattern}" matches no skip.`);
  }
  return { reports: paths.length, hosts: merger.hosts, nowhere, allowed, ran, notices, unfinished };
}
