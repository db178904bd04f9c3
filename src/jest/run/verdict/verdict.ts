import type { AggregatedResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { sayBeforeExit } from '../../../engine/results/say-now';
import { hasFailed, type RunConclusion } from '../../../reports/run';
import { firstLine } from '../../../support/text/lines';
import type { GuardedRun } from './exit-guard';
import { missedThresholds, NO_FILES, reasonsInResults, UNKNOWN_REASON } from './jest-reasons';

/** What a verdict needs of the reporter. */
interface JudgedRun {
  readonly globalConfig: Config.GlobalConfig;
  /** Jest's totals, which it goes on changing. */
  readonly results: AggregatedResult;
  /** The files that have started and have no result. */
  unfinishedFiles(): readonly string[];
  /** What there is to report of a run that will not finish. */
  concludeEarly(): RunConclusion;
  /** Writes the reports, and says what went wrong with that. */
  write(run: RunConclusion): readonly string[];
}

/** Whether a run passes, and why not. Reasons go on arriving after the tests have finished, and the reports follow them. */
export class Verdict implements GuardedRun {
  private conclusion: RunConclusion | undefined;
  private hasJestDecided = false;
  private thresholds: readonly string[] = [];
  private readonly lateReasons: string[] = [];
  private unwritten: readonly string[] = [];
  /** The reasons that the reports hold. */
  private written: readonly string[] | undefined;

  constructor(private readonly run: JudgedRun) {}

  /** Writes the reports of a run whose tests have finished, and says what went wrong with that. */
  conclude(conclusion: RunConclusion): readonly string[] {
    this.conclusion = conclusion;
    this.updateReports(conclusion);
    return this.unwritten;
  }

  /** For when Jest has heard every reporter, and has set `success`. Gives the reasons that are Jest's own. */
  takeJestsDecision(): readonly string[] {
    const { globalConfig, results } = this.run;
    this.hasJestDecided = true;
    this.thresholds = results.success ? [] : missedThresholds(globalConfig, results);
    this.settle();
    return this.conclusion ? this.jestsReasons(this.conclusion) : [];
  }

  settle(): ReturnType<GuardedRun['settle']> {
    const { conclusion } = this;
    if (!conclusion) return 'unfinished';
    const reasons = this.updateReports(conclusion);
    return reasons.length > 0 || hasFailed(conclusion) ? 'failed' : 'passed';
  }

  explainExit(code: number): string {
    if (this.run.results.numTotalTestSuites === 0) return NO_FILES;
    if (this.conclusion) return `Every test passed, but Jest then exited with code ${code}. See its output.`;
    const files = this.run.unfinishedFiles();
    const what = `Jest exited with code ${code} before the run had finished`;
    return files.length > 0 ? `${what}, during ${files.join(', ')}. Look for a call of process.exit.` : `${what}.`;
  }

  fail(reason: string): void {
    const conclusion = (this.conclusion ??= this.run.concludeEarly());
    this.lateReasons.push(reason);
    this.updateReports(conclusion);
    sayBeforeExit(firstLine(reason));
  }

  private jestsReasons(conclusion: RunConclusion): string[] {
    const { results } = this.run;
    const known = [...reasonsInResults(results), ...this.thresholds];
    const isExplained = known.length + conclusion.failures.length + this.unwritten.length > 0 || hasFailed(conclusion);
    return this.hasJestDecided && !results.success && !isExplained ? [UNKNOWN_REASON] : known;
  }

  private updateReports(conclusion: RunConclusion): readonly string[] {
    const failures = [...conclusion.failures, ...this.jestsReasons(conclusion), ...this.unwritten, ...this.lateReasons];
    if (failures.join('\n') === this.written?.join('\n')) return failures;
    const isFirst = this.written === undefined;
    this.written = failures;
    const problems = this.run.write({ ...conclusion, failures });
    if (!isFirst || problems.length === 0) return failures;
    // A report that was written before the problem arose must hold it too.
    this.unwritten = problems;
    return this.updateReports(conclusion);
  }
}
