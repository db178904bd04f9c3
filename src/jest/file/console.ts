import { oneLine } from '../../support/text/lines';
import type { Session } from './session';

const MOST_LINES = 20;

/** Where our reporter is not in use, the file's own output says why its tests were skipped. */
export function tellConsole(session: Session, hasReporter: boolean, log: (text: string) => void): void {
  const tests = session.outcome?.tests ?? [];
  const skips = tests.flatMap((test) =>
    test?.touched && (test.result.outcome === 'disabled' || test.result.outcome === 'aborted')
      ? [`Skipped "${test.fullName}": ${test.result.reason}`]
      : [],
  );
  if (skips.length > MOST_LINES) skips.splice(MOST_LINES, Infinity, `… and ${skips.length - MOST_LINES} more skipped`);
  const { xml, json } = session.settings;
  const unwritten =
    `No report is written to ${xml ?? json}, because the jest-jupiter reporter is not in use. ` +
    "Wrap the config in withJupiter, or add 'jest-jupiter/reporter' to reporters.";
  if ((xml ?? json) && !hasReporter && !session.cache.said.has(unwritten)) {
    session.cache.said.add(unwritten);
    session.warnings.add(unwritten);
  }
  if (skips.length + session.warnings.size === 0) return;
  const redact = session.secrets.redactor();
  const text = [...skips, ...session.warnings].map((line) => oneLine(redact(line))).join('\n');
  // Jest drops the console output of a file in which every test was skipped.
  const anyRan = tests.length === 0 || tests.some((test) => !test || /^(?:passed|failed)$/.test(test.result.outcome));
  if (anyRan) log(text);
  else process.stderr.write(`${text}\n`);
}
