import type { Test, TestContext } from '@jest/test-result';
import type { Config } from '@jest/types';
import { pathsBy, type ReportPaths } from '../../settings/report-paths';
import { reportPaths, resolveSettings, variablePaths } from '../../settings/resolve';
import { hasFlag } from '../../support/system/jest-flags';
import { rememberProjects } from '../config/known-projects';
import { reporterOptions } from '../our-reporter';
import { type Configs, readConfigsWith } from '../read-configs';
import { runningJest } from '../running-jest';
import { settingsIfValid } from './run-files';
import { destinationsOf, guardStart, prepareReports, runsNoTest, setStartingProjects } from './run-start';
import { restoreSettings } from './selection/replaced-settings';
import { projectsOfAllShards, shardOf, type ShardOptions } from './selection/shards';
import { projectsOf } from './test-files';

/** Jest 29 gives none. */
interface Options {
  readonly contexts: readonly TestContext[];
  readonly globalConfig: Config.GlobalConfig;
}

type Sequencer = new (options?: Options) => {
  sort(tests: Test[]): Test[] | Promise<Test[]>;
  shard(tests: Test[], shard: ShardOptions): Test[] | Promise<Test[]>;
};

const JestSequencer = (runningJest(process.cwd()).fromConfig('@jest/test-sequencer') as { default: Sequencer }).default;

/** On Jest 29, a run's root is known here only when it is plainly that of its one project. */
function assumedRoot([project, ...others]: readonly Config.ProjectConfig[]): string | undefined {
  return others.length === 0 && project?.rootDir === project?.cwd ? project?.rootDir : undefined;
}

/** The reporter's own options are for the projects that name no report of that kind. */
function reportsOf(
  projects: readonly Config.ProjectConfig[],
  runRoot: string,
  globalConfig: Config.GlobalConfig | undefined,
): ReportPaths[] {
  const options = (globalConfig && reporterOptions(globalConfig)) ?? {};
  const given = pathsBy((kind) => (typeof options[kind] === 'string' ? options[kind] : undefined));
  const fallback = reportPaths(given, process.env, runRoot);
  const settings = projects.flatMap((config) => settingsIfValid(config, runRoot) ?? []);
  return settings.map((own) => pathsBy((kind) => own[kind] ?? fallback[kind]));
}

/** Without our reporter, nothing would take the place of a report that is marked as incomplete. */
function mayHaveReporter(globalConfig: Config.GlobalConfig | undefined): boolean {
  if (globalConfig) return reporterOptions(globalConfig) !== undefined;
  return !hasFlag('reporters');
}

/**
 * Jest's own order, and its own shards of the files that a filter selects. A sequencer is the one place that sees every
 * project's config before `globalSetup` and before any file, so bad settings stop the run here, with one message.
 */
export class CheckingSequencer extends JestSequencer {
  readonly #options: Options | undefined;

  constructor(options?: Options) {
    super(options);
    this.#options = options;
  }

  override async shard(tests: Test[], shard: ShardOptions): Promise<Test[]> {
    await restoreSettings(projectsOf(tests));
    return shardOf(tests, shard, (some, which) => super.shard(some, which) as Test[]);
  }

  override async sort(tests: Test[]): Promise<Test[]> {
    const configs = projectsOf(tests);
    await restoreSettings(configs);
    for (const config of configs) resolveSettings(config, process.env);
    rememberProjects(configs);
    const globalConfig = this.#options?.globalConfig;
    if (!runsNoTest(globalConfig) && mayHaveReporter(globalConfig)) await this.#prepareReports(configs);
    return super.sort(tests);
  }

  /** Jest 29 shows a sequencer no config but those of the files. */
  async #wholeRun(hasFiles: boolean): Promise<Partial<Configs>> {
    const { contexts, globalConfig } = this.#options ?? {};
    if (contexts) return { globalConfig, configs: contexts.map(({ config }) => config) };
    return (hasFiles || hasFlag('watch') || hasFlag('watchAll') ? undefined : await readConfigsWith({})) ?? {};
  }

  /** The reporter does this too, but it is not made until `globalSetup` has succeeded. */
  async #prepareReports(withFiles: readonly Config.ProjectConfig[]): Promise<void> {
    const hasFiles = withFiles.length > 0;
    const { globalConfig, configs = [] } = await this.#wholeRun(hasFiles);
    // A project that has no file in this run keeps its own report, unless no project has one.
    const projects = projectsOfAllShards() ?? (hasFiles ? withFiles : configs);
    await restoreSettings(projects);
    setStartingProjects(projects);
    const runRoot = globalConfig?.rootDir ?? assumedRoot(projects);
    const all = destinationsOf([
      ...(runRoot ? reportsOf(projects, runRoot, globalConfig) : []),
      variablePaths(process.env),
    ]);
    if (all.length === 0 || !mayHaveReporter(globalConfig)) return;
    prepareReports(all, runRoot ?? process.cwd());
    guardStart(all, hasFiles, globalConfig);
  }
}
