import { oneLine } from '../../support/text/lines';
import type { FileListener } from './listener';

const MOST_LINES = 20;

/** Where our reporter is not in use, the file's own output says why its tests were skipped. */
export function tellConsole(listener: FileListener, hasReporter: boolean, log: (text: string) => void): void {
  const tests = listener.outcome?.tests ?? [];
  const skips = tests.flatMap((test) =>
    test?.usesJupiter && (test.result.outcome === 'disabled' || test.result.outcome === 'aborted')
      ? [`Skipped "${test.fullName}": ${test.result.reason}`]
      : [],
  );
  if (skips.length > MOST_LINES) skips.splice(MOST_LINES, Infinity, `… and ${skips.length - MOST_LINES} more skipped`);
  const { xml, json } = listener.settings;
  const unwritten =
    `No report is written to ${xml ?? json}, because the jest-jupiter reporter is not in use. ` +
    "Wrap the config in withJupiter, or add 'jest-jupiter/reporter' to reporters.";
  if ((xml ?? json) && !hasReporter && !listener.cache.printedWarnings.has(unwritten)) {
    listener.cache.printedWarnings.add(unwritten);
    listener.warnings.add(unwritten);
  }
  if (skips.length + listener.warnings.size === 0) return;
  const redact = listener.secrets.redactor();
  const text = [...skips, ...listener.warnings].map((line) => oneLine(redact(line))).join('\n');
  // Jest drops the console output of a file in which every test was skipped.
  const anyRan = tests.length === 0 || tests.some((test) => !test || /^(?:passed|failed)$/.test(test.result.outcome));
  if (anyRan) log(text);
  else process.stderr.write(`${text}\n`);
}
