/* What a report says of its shard, so that `audit` and `merge` can tell which reports belong together. */
import type { Config } from '@jest/types';
import { basename } from 'node:path';
import type { Shard } from '../../../reports/format';
import { variableText } from '../../../settings/variables';
import { shortDigest } from '../../../support/system/digest';
import { flagValue } from '../../../support/system/jest-flags';
import type { RunPlan } from './run-plan';

function selected(plan: RunPlan | undefined): unknown[] {
  const [tags, profile, list = ''] = (['tags', 'profile', 'testList'] as const).map(
    (setting) => variableText(process.env, setting) ?? '',
  );
  return [tags, profile, basename(list), plan?.selectedInAllShards];
}

function selectionOf(plan: RunPlan | undefined): string | undefined {
  return plan?.selectedInAllShards && shortDigest(JSON.stringify(selected(plan)));
}

/** By this, `merge` knows that a later report of the shard takes the place of one that was never finished. */
export function unfinishedShard(plan: RunPlan | undefined): Shard | undefined {
  const [index, count] = flagValue('shard')?.split('/').map(Number) ?? [];
  return index && count ? { index, count, set: '', selection: selectionOf(plan) } : undefined;
}

/** Shards add up to a whole only if they divided the same files, under the same filters, in the same way. */
export function finishedShard(
  { shard, testNamePattern }: Config.GlobalConfig,
  plan: RunPlan | undefined,
): Shard | undefined {
  if (!shard) return undefined;
  const division = plan?.timedDivision ? [plan.timedDivision] : [];
  const set = shortDigest(JSON.stringify([testNamePattern ?? '', ...selected(plan), ...division]));
  return { index: shard.shardIndex, count: shard.shardCount, set, selection: selectionOf(plan) };
}
