import type { AggregatedResult, Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { isFullRun } from './full-run';
import { noticesOf } from '../../reports/terminal/notices';
import { planOf, planText } from '../../reports/terminal/plan-output';
import { RunFiles } from '../../reports/run';
import { colorsFor, summaryOf } from '../../reports/terminal/summary';
import { PLAN_VARIABLE } from '../../settings/variables';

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
    const { rootDir: runRoot } = this.globalConfig;
    const files = this.files.sorted();
    const plan = planOf(files, runRoot);
    const asJson = process.env[PLAN_VARIABLE] === 'json';
    process.stdout.write(asJson ? `${JSON.stringify(plan)}\n` : planText(plan, colorsFor(process.stdout)));
    const notices = noticesOf(files, runRoot, isFullRun(this.globalConfig, results));
    process.stderr.write(summaryOf([], notices, { runRoot, verbose: true, colors: colorsFor(process.stderr) }));
    // No snapshot was looked at, so none can fail the plan.
    results.snapshot.failure = false;
    if (plan.counts.failed > 0) this.error = new Error('Some tests would fail before they run.');
  }

  getLastError(): Error | undefined {
    return this.error;
  }
}
