import type { AggregatedResult, Test, TestContext, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { noticesOf } from '../../reports/terminal/notices';
import { planOf, planText } from '../../reports/terminal/plan-output';
import { colorsFor, summaryOf } from '../../reports/terminal/summary';
import { PLAN_VARIABLE } from '../../settings/variables';
import { RunFiles } from './run-files';
import { scopeOf } from './run-scope';
import { RunPlan } from './selection/run-plan';

/** The only reporter of `jest-jupiter plan`. */
export class PlanReporter {
  private readonly files: RunFiles;
  private error: Error | undefined;

  constructor(private readonly globalConfig: Config.GlobalConfig) {
    this.files = new RunFiles(globalConfig.rootDir);
  }

  /** Jest leaves it to its own reporter to clear "Determining test suites to run...". */
  onRunStart(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  onTestResult(test: Test, result: TestResult): void {
    this.files.add(test.context.config, result);
  }

  onRunComplete(contexts: Set<TestContext>, results: AggregatedResult): void {
    const files = this.files.sorted();
    const plan = planOf(files);
    const asJson = process.env[PLAN_VARIABLE] === 'json';
    process.stdout.write(asJson ? `${JSON.stringify(plan)}\n` : planText(plan, colorsFor(process.stdout)));
    const { globalConfig } = this;
    const scope = scopeOf({ globalConfig, contexts, results, files: this.files, plan: RunPlan.forReporter() });
    const { lines, strictFailures } = noticesOf(files, scope);
    process.stderr.write(
      summaryOf([], [...lines, ...strictFailures], { verbose: true, colors: colorsFor(process.stderr) }),
    );
    // No snapshot was looked at, so none can fail the plan.
    results.snapshot.failure = false;
    if (plan.counts.failed > 0) this.error = new Error('Some tests would fail before they run.');
    else if (strictFailures.length > 0) this.error = new Error(strictFailures.join('\n'));
  }

  getLastError(): Error | undefined {
    return this.error;
  }
}
