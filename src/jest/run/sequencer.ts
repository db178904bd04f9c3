import type { Test, TestContext } from '@jest/test-result';
import type { Config } from '@jest/types';
import { resolveSettings, variablePaths } from '../../settings/resolve';
import { rememberProjects } from '../config/known-projects';
import { reporterOptions } from '../our-reporter';
import { runningJest } from '../running-jest';
import { settingsIfValid } from './run-files';
import { destinationsOf, prepareReports, runsNoTest, setStartingProjects } from './run-start';
import { projectsOfAllShards, shardOf, type ShardOptions } from './selection/shards';

/** Jest 29 gives none. */
interface Options {
  readonly contexts: readonly TestContext[];
  readonly globalConfig: Config.GlobalConfig;
}

type Sequencer = new (options?: Options) => {
  sort(tests: Test[]): Test[] | Promise<Test[]>;
  shard(tests: Test[], shard: ShardOptions): Test[];
};

const JestSequencer = (runningJest(process.cwd()).fromConfig('@jest/test-sequencer') as { default: Sequencer }).default;

/** On Jest 29, a run's root is known here only when it is plainly that of its one project. */
function assumedRoot([project, ...others]: readonly Config.ProjectConfig[]): string | undefined {
  return others.length === 0 && project?.rootDir === project?.cwd ? project?.rootDir : undefined;
}

/** Without our reporter, nothing would take the place of a report that is marked as incomplete. */
function mayHaveReporter(globalConfig: Config.GlobalConfig | undefined): boolean {
  if (globalConfig) return reporterOptions(globalConfig) !== undefined;
  return !process.argv.some((word) => word.startsWith('--reporters'));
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

  override shard(tests: Test[], shard: ShardOptions): Test[] {
    return shardOf(tests, shard, (some, which) => super.shard(some, which));
  }

  override sort(tests: Test[]): Test[] | Promise<Test[]> {
    const configs = [...new Set(tests.map(({ context }) => context.config))];
    for (const config of configs) resolveSettings(config, process.env);
    rememberProjects(configs);
    const { contexts, globalConfig } = this.#options ?? {};
    // A project that has no file in this run keeps its own report, unless no project has one.
    const projects =
      projectsOfAllShards() ?? (configs.length > 0 ? configs : (contexts?.map(({ config }) => config) ?? []));
    if (!runsNoTest(globalConfig) && mayHaveReporter(globalConfig)) this.#prepareReports(projects);
    return super.sort(tests);
  }

  /** The reporter does this too, but it is not made until `globalSetup` has succeeded. */
  #prepareReports(projects: readonly Config.ProjectConfig[]): void {
    setStartingProjects(projects);
    const runRoot = this.#options?.globalConfig.rootDir ?? assumedRoot(projects);
    const destinations =
      runRoot === undefined ? [] : destinationsOf(projects.flatMap((config) => settingsIfValid(config, runRoot) ?? []));
    const all = [...destinations, ...destinationsOf([variablePaths(process.env)])];
    if (all.length > 0) prepareReports(all, runRoot ?? process.cwd());
  }
}
