import { oneLine } from '../../support/text/lines';
import type { FileListener } from './listener';

const MOST_LINES = 20;

function warnOfMissingReporter({ settings, cache, warnings }: FileListener): void {
  const { xml, json, strict } = settings;
  const losses = [(xml ?? json) && `No report is written to ${xml ?? json}`, strict && 'strict checks nothing'];
  for (const loss of losses) {
    if (!loss || cache.printedWarnings.has(loss)) continue;
    cache.printedWarnings.add(loss);
    warnings.add(
      `${loss}, because the jest-jupiter reporter is not in use. ` +
        "Wrap the config in withJupiter, or add 'jest-jupiter/reporter' to reporters.",
    );
  }
}

/** Where our reporter is not in use, the file's own output says why its tests were skipped. */
export function tellConsole(listener: FileListener, hasReporter: boolean, log: (text: string) => void): void {
  const tests = listener.outcome?.tests ?? [];
  const skips = tests.flatMap((test) =>
    test?.usesJupiter && (test.result.outcome === 'disabled' || test.result.outcome === 'aborted')
      ? [`Skipped "${test.fullName}": ${test.result.reason}`]
      : [],
  );
  if (skips.length > MOST_LINES) skips.splice(MOST_LINES, Infinity, `… and ${skips.length - MOST_LINES} more skipped`);
  if (!hasReporter) warnOfMissingReporter(listener);
  if (skips.length + listener.warnings.size === 0) return;
  const redact = listener.secrets.redactor();
  const text = [...skips, ...listener.warnings].map((line) => oneLine(redact(line))).join('\n');
  // Jest drops the console output of a file in which every test was skipped.
  const anyRan = tests.length === 0 || tests.some((test) => !test || /^(?:passed|failed)$/.test(test.result.outcome));
  if (anyRan) log(text);
  else process.stderr.write(`${text}\n`);
}
