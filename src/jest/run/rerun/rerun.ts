import type { Test, TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { sayNow } from '../../../engine/results/say-now';
import { hasRun, type WithNotes } from '../../../engine/results/types';
import { MAX_FAILURES } from '../../../engine/state/verdict';
import { FAILS_UNDER, fileName } from '../../../reports/format';
import type { ListedTest } from '../../../reports/identity';
import { LAST } from '../../../settings/variables';
import { counted } from '../../../support/text/lines';
import { projectPath } from '../../../support/text/paths';
import { RunFiles } from '../run-files';
import { failuresInReports } from './from-reports';
import { readLastFailures } from './last-failures';
import { WHOLE_FILE } from './listed';

const MOST_NAMED = 5;

/** What `--rerun` has to run, and what of that did not. */
export class Rerun {
  private readonly listed = new Map<string, readonly ListedTest[]>();
  private readonly unrun: string[] = [];
  private readonly files: RunFiles;

  /** `files` are all that Jest has found, before any shard is cut, unless `areAll` is false. */
  constructor(
    source: string,
    files: readonly Test[],
    projects: readonly Config.ProjectConfig[],
    private readonly runRoot: string,
    areAll: boolean,
  ) {
    this.files = new RunFiles(runRoot);
    if (source === LAST) for (const config of projects) this.addLast(config, files);
    else this.addReports(source, files);
    const found = new Set(files.map((file) => this.nameOf(file.context.config, file.path)));
    for (const name of areAll ? [...this.listed.keys()].filter((each) => !found.has(each)) : []) {
      const isHere = existsSync(resolve(runRoot, name.replace(/^\[.*?\] /, '')));
      this.unrun.push(
        `${name}: ${isHere ? 'Jest was not asked for this file' : 'the file is gone. Run the whole suite once'}`,
      );
    }
    if (this.listed.size === 0)
      sayNow('there is nothing to rerun: no test is failing. Jest shows one file as skipped.');
  }

  /** `undefined` for a file that had no failure. */
  listedIn({ context, path }: Test): readonly ListedTest[] | undefined {
    return this.listed.get(this.nameOf(context.config, path));
  }

  add(test: Test, result: TestResult & WithNotes): void {
    const { listed, loaded } = result.jupiter ?? {};
    if (!this.listedIn(test) || (loaded && !listed)) return;
    const { tests, redact } = this.files.ranFile(test.context.config, result);
    for (const [position, { titles, result: ending }] of tests.entries()) {
      if (hasRun(ending) || ending.condition === MAX_FAILURES || !(listed?.[position] ?? loaded === false)) continue;
      this.unrun.push(
        redact(`${this.nameOf(test.context.config, test.path)}  ${titles.join(' › ')}: ${ending.reason}`),
      );
    }
  }

  /** Why the run must not pass, in the form of a report's `failures`. Each reason is given once. */
  takeFailures(): string[] {
    const unrun = this.unrun.splice(0);
    if (unrun.length === 0) return [];
    const rest = unrun.length > MOST_NAMED ? [`… and ${unrun.length - MOST_NAMED} more`] : [];
    const lines = [...unrun.slice(0, MOST_NAMED), ...rest].map((line) => `\n  ${line}`);
    return [`${FAILS_UNDER} rerun, since ${counted(unrun.length, 'listed failure')} did not run:${lines.join('')}`];
  }

  private addLast(config: Config.ProjectConfig, files: readonly Test[]): void {
    const stored = readLastFailures(config);
    if (!stored) sayNow('--rerun runs every file, since the list of failures is damaged.');
    const every = files.flatMap(({ context, path }) =>
      context.config === config ? [[path, [WHOLE_FILE]] as const] : [],
    );
    for (const [path, tests] of stored ?? every) this.addListed(this.nameOf(config, path), tests);
  }

  private addReports(path: string, files: readonly Test[]): void {
    const { listed, finished, notices } = failuresInReports(path, this.runRoot);
    for (const notice of notices) sayNow(notice);
    for (const [name, tests] of listed) this.addListed(name, tests);
    const names = files.map((file) => this.nameOf(file.context.config, file.path));
    const unfinished = names.filter((name) => finished.some((files) => !files.has(name)));
    for (const name of unfinished) this.addListed(name, [WHOLE_FILE]);
    if (unfinished.length > 0)
      sayNow(`--rerun also runs ${counted(unfinished.length, 'file')} that a run may never have finished.`);
  }

  private addListed(name: string, tests: readonly ListedTest[]): void {
    this.listed.set(name, [...(this.listed.get(name) ?? []), ...tests]);
  }

  private nameOf({ displayName }: Config.ProjectConfig, path: string): string {
    return fileName({ project: displayName?.name, path: projectPath(this.runRoot, path) });
  }
}
