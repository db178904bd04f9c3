import type { Audit } from '../../reports/audit/audit';
import type { MergedFile } from '../../reports/audit/merge';
import { remarks, verdict } from '../../reports/audit/output';
import type { Destination } from '../../reports/files/destination';
import { checkDestinations, markIncomplete, store } from '../../reports/files/store';
import type { Report } from '../../reports/format';
import { type Page, PageBuilder } from '../../reports/page/builder';
import { writePage } from '../../reports/page/document';
import { stopError } from '../../support/errors/misuse';
import { counted } from '../../support/text/lines';

/** The page of `audit --html`. An earlier page is marked at once, so that an audit that fails leaves no green one. */
export class AuditPage extends PageBuilder {
  private readonly destination: Destination;
  /** For each run that failed apart from its tests, why it did. */
  private readonly failedRuns: string[] = [];

  constructor(path: string) {
    super();
    this.destination = { kind: 'html', path };
    checkDestinations([this.destination]);
    markIncomplete([this.destination]);
  }

  override add(report: Report, files: readonly MergedFile[], path: string): void {
    super.add(report, files, path);
    if (report.failures?.length) this.failedRuns.push(`${path}: ${report.failures.join('\n')}`);
  }

  /** For an audit that could not be made. The reports that were read before it stopped are left out. */
  writeRefusal(problem: string): void {
    const trouble = 'The audit could not be made.';
    this.save(
      new PageBuilder().finish({ hosts: [], tests: [], nowhere: new Map(), trouble, failures: [problem], notices: [] }),
    );
  }

  write(audit: Audit): void {
    const { hosts, nowhere, allowed, ran, missingRuns } = audit;
    const gaps = [
      ...(nowhere.length > 0 ? [`${counted(nowhere.length, 'test')} ran nowhere.`] : []),
      ...(missingRuns > 0 ? [`Results are missing from ${counted(missingRuns, 'run')}.`] : []),
      ...(this.failedRuns.length > 0 ? [`${counted(this.failedRuns.length, 'run')} failed.`] : []),
    ];
    const page = this.finish({
      hosts,
      tests: [...nowhere, ...allowed, ...ran],
      nowhere: new Map([
        ...nowhere.map((test) => [test, 'unexcused'] as const),
        ...allowed.map((test) => [test, 'allowed'] as const),
      ]),
      trouble: gaps.join(' '),
      auditVerdict: verdict(audit),
      failures: this.failedRuns,
      notices: remarks(audit),
    });
    this.save(page);
  }

  private save(page: Page): void {
    const problem = store(this.destination, (write) => writePage(page, write));
    if (problem) throw stopError(problem);
  }
}
