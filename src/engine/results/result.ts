import { placesOf } from '../../support/errors/stack';
import { unmocked } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import type { Outcome, TreeNode, Verdict } from '../state/plan';
import type { JupiterResult } from './types';

/** What running a test added to what the tree knows. */
export interface RunRecord {
  readonly failedAttempts: string[];
  properties?: Record<string, string>;
  /** An error was swallowed or expected, so the test may not have reached all its snapshots. */
  cutShort?: boolean;
}

export function siteLocation(site: Error, runRoot: string): JupiterResult['location'] {
  // The first reading of a stack opens source maps.
  const [place] = unmocked(() => placesOf(site));
  return place && { file: projectPath(runRoot, place.file), line: place.line };
}

export function resultOf(leaf: TreeNode, outcome: Outcome, verdict?: Verdict, record?: RunRecord): JupiterResult {
  const result: JupiterResult = { outcome, tags: [...leaf.applied.tags] };
  const { expectedToFail } = leaf.options;
  const reason = verdict?.reason ?? (typeof expectedToFail === 'string' ? expectedToFail : undefined);
  if (reason !== undefined) result.reason = reason;
  if (verdict?.condition !== undefined) result.condition = verdict.condition;
  if (leaf.data || leaf.parameterized) result.parameterized = leaf.data ? 'case' : 'unexpanded';
  if (record && record.failedAttempts.length > 0) {
    result.failedAttempts = record.failedAttempts;
    if (outcome === 'passed') result.flaky = true;
  }
  if (record?.properties) result.properties = record.properties;
  // What a block reports or attaches belongs to each of its tests.
  for (let level: TreeNode | undefined = leaf; level; level = level.parent) {
    const { entries = [], attachments = [] } = level.published ?? {};
    if (entries.length > 0) result.entries = [...entries, ...(result.entries ?? [])];
    if (attachments.length > 0) result.attachments = [...attachments, ...(result.attachments ?? [])];
  }
  return result;
}
