import type { Audit } from '../../reports/audit/audit';
import { remarks, verdict } from '../../reports/audit/output';
import type { Destination } from '../../reports/files/destination';
import { checkDestinations, markIncomplete, store } from '../../reports/files/store';
import { PageBuilder } from '../../reports/page/builder';
import { writePage } from '../../reports/page/document';
import { stopError } from '../../support/errors/stop';
import { counted } from '../../support/text/lines';

/** The page of `audit --html`. An earlier page is marked at once, so that an audit that fails leaves no green one. */
export class AuditPage extends PageBuilder {
  private readonly destination: Destination;

  constructor(path: string) {
    super();
    this.destination = { kind: 'html', path };
    checkDestinations([this.destination]);
    markIncomplete([this.destination]);
  }

  write(audit: Audit): void {
    const { hosts, nowhere, allowed, ran, missingRuns } = audit;
    const gaps = [
      ...(nowhere.length > 0 ? [`${counted(nowhere.length, 'test')} ran nowhere.`] : []),
      ...(missingRuns > 0 ? [`Results are missing from ${counted(missingRuns, 'run')}.`] : []),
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
      remarks: { notices: remarks(audit), failures: [] },
    });
    const problem = store(this.destination, (write) => writePage(page, write));
    if (problem) throw stopError(problem);
  }
}
