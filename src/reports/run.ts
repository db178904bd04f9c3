import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { type Redact, redactor, secretsOfRun } from '../engine/results/secrets';
import { resolveSettings } from '../settings/resolve';
import type { Settings } from '../settings/types';
import { projectPath } from '../support/text/paths';
import { notesOf } from './jest-results';

/** One file's results, with the project that ran it. */
export interface RanFile {
  readonly result: TestResult;
  readonly project: string | undefined;
  /** Missing when the project's settings are bad, which the file's own failure says. */
  readonly settings: Settings | undefined;
  /** Everything that we print or store of this file goes through it. */
  readonly redact: Redact;
}

export function settingsIfValid(config: Config.ProjectConfig, runRoot: string): Settings | undefined {
  try {
    return resolveSettings(config, process.env, runRoot);
  } catch {
    return undefined;
  }
}

/** Gathers the files of one run. */
export class RunFiles {
  private readonly files: RanFile[] = [];
  private readonly settings = new Map<Config.ProjectConfig, Settings | undefined>();

  constructor(private readonly runRoot: string) {}

  settingsOf(config: Config.ProjectConfig): Settings | undefined {
    if (!this.settings.has(config)) this.settings.set(config, settingsIfValid(config, this.runRoot));
    return this.settings.get(config);
  }

  add(config: Config.ProjectConfig, result: TestResult): void {
    const settings = this.settingsOf(config);
    const project = config.displayName?.name;
    let redact: Redact | undefined;
    // Most files have nothing to print.
    const makeRedactor = (): Redact => {
      const { secrets = [], writtenIn = [] } = notesOf(result) ?? {};
      const path = result.testFilePath;
      const names = [projectPath(this.runRoot, path), project ?? ''];
      return redactor([...secretsOfRun(settings), ...secrets], { names, files: [path, ...writtenIn] });
    };
    this.files.push({ result, project, settings, redact: (text) => (redact ??= makeRedactor())(text) });
  }

  /** In an order that does not depend on which worker finished first. */
  sorted(): RanFile[] {
    const key = ({ project = '', result }: RanFile): string => `${project}\0${result.testFilePath}`;
    return this.files.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
  }
}

export function distinctSettings(files: readonly RanFile[]): Settings[] {
  return [...new Set(files.flatMap(({ settings }) => settings ?? []))];
}
