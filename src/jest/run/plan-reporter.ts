import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { noticesOf } from '../../reports/terminal/notices';
import { planOf, planText } from '../../reports/terminal/plan-output';
import { colorsFor, summaryOf } from '../../reports/terminal/summary';
import { PLAN_VARIABLE } from '../../settings/variables';
import { isFullRun } from './full-run';
import { RunFiles } from './run-files';

/** The only reporter of `jest-jupiter plan`. */
export class PlanReporter {
  private readonly files: RunFiles;
  private error: Error | undefined;

  constructor(private readonly globalConfig: Config.GlobalConfig) {
    this.files = new RunFiles(globalConfig.rootDir);
  }

  onTestResult(test: Test, result: TestResult): void {
    this.files.add(test.context.config, result);
  }

  onRunComplete(_contexts: unknown, results: AggregatedResult): void {
    const files = this.files.sorted();
    const plan = planOf(files);
    const asJson = process.env[PLAN_VARIABLE] === 'json';
    process.stdout.write(asJson ? `${JSON.stringify(plan)}\n` : planText(plan, colorsFor(process.stdout)));
    const notices = noticesOf(files, isFullRun(this.globalConfig, results));
    process.stderr.write(summaryOf([], notices, { verbose: true, colors: colorsFor(process.stderr) }));
    // No snapshot was looked at, so none can fail the plan.
    results.snapshot.failure = false;
    if (plan.counts.failed > 0) this.error = new Error('Some tests would fail before they run.');
  }

  getLastError(): Error | undefined {
    return this.error;
  }
}
