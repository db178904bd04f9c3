import type { TestResult } from '@jest/test-result';
import type { Config } from '@jest/types';
import { resolveSettings } from '../settings/resolve';
import type { Settings } from '../settings/types';

/** One file's results, with the project that ran it. */
export interface RanFile {
  readonly result: TestResult;
  readonly project: string | undefined;
  /** Missing when the project's settings are bad, which the file's own failure says. */
  readonly settings: Settings | undefined;
}

/** Gathers the files of one run. */
export class RunFiles {
  private readonly files: RanFile[] = [];
  private readonly settings = new Map<Config.ProjectConfig, Settings | undefined>();

  constructor(private readonly runRoot: string) {}

  add(config: Config.ProjectConfig, result: TestResult): void {
    if (!this.settings.has(config)) {
      try {
        this.settings.set(config, resolveSettings(config, process.env, this.runRoot));
      } catch {
        this.settings.set(config, undefined);
      }
    }
    this.files.push({ result, project: config.displayName?.name, settings: this.settings.get(config) });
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
