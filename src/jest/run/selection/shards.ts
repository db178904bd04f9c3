import type { Test } from '@jest/test-result';
import type { Config } from '@jest/types';
import { projectPath } from '../../../support/text/paths';
import { projectsOf } from '../test-files';
import { decideOnFiles } from './decisions';

export type ShardOptions = NonNullable<Config.GlobalConfig['shard']>;

/** What only the sequencer sees of a sharded run: the files of every shard. */
export interface Division {
  /** The files that could have a selected test, named in the same way on every machine. */
  readonly selected: readonly string[];
  readonly projects: readonly Config.ProjectConfig[];
}

let lastDivision: Division | undefined;

/** The projects of every shard. Each needs a report from this one, or it would seem to be missing. */
export function projectsOfAllShards(): readonly Config.ProjectConfig[] | undefined {
  return lastDivision?.projects;
}

/** `undefined` without `--shard`, and under another sequencer. */
export function takeDivision(): Division | undefined {
  const division = lastDivision;
  lastDivision = undefined;
  return division;
}

/** Spreads the selected files evenly, and the others apart from them. `jestsShard` is Jest's own way to do that. */
export function shardOf(
  tests: readonly Test[],
  { shardIndex, shardCount }: ShardOptions,
  jestsShard: (tests: Test[], shard: ShardOptions) => Test[],
): Test[] {
  const decisions = decideOnFiles(tests);
  const selected = tests.filter((test) => !decisions.get(test)?.ruledOut);
  const ruledOut = tests.filter((test) => decisions.get(test)?.ruledOut);
  const nameOf = ({ path, context: { config } }: Test): string =>
    `${config.displayName?.name ?? ''}\0${projectPath(config.rootDir, path)}`;
  lastDivision = {
    selected: selected.map(nameOf).sort(),
    projects: projectsOf(tests),
  };
  // Jest fails a shard that has no file. The first shards get the odd selected files, so the last get the odd others.
  const fromTheEnd = { shardIndex: shardCount + 1 - shardIndex, shardCount };
  return [...jestsShard(selected, { shardIndex, shardCount }), ...jestsShard(ruledOut, fromTheEnd)];
}
