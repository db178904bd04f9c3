import { ASSUMPTION, type Skip } from '../../support/errors/abort';
import { errorWithFrames } from '../../support/errors/stack';
import { matchesAny } from '../../support/text/wildcard';
import type { TreeNode, Verdict } from './plan';

const JEST_REASONS = {
  skip: 'marked .skip, with no reason given',
  todo: 'marked .todo',
  only: 'another test in the file is marked .only',
} as const;

export function jestVerdict(mode: keyof typeof JEST_REASONS): Verdict {
  return { outcome: 'disabled', reason: JEST_REASONS[mode], condition: mode, byJest: true };
}

export function failure(error: unknown): Verdict {
  return { outcome: 'failed', error };
}

/** A skip, or the failure that `failOnSkip` makes of it. */
export function skipVerdict(node: TreeNode, outcome: 'disabled' | 'aborted', { reason, condition }: Skip): Verdict {
  const names = outcome === 'aborted' ? [condition, ASSUMPTION] : [condition];
  if (!names.some((name) => matchesAny(node.file.settings.failOnSkip, name))) return { outcome, reason, condition };
  const message = `This test would be skipped by ${condition}, which failOnSkip does not allow: ${reason}`;
  return { outcome: 'failed', reason, condition, error: errorWithFrames(message, []) };
}

/** Gives a verdict to a node, and to each test beneath it that was still going to run. */
export function settle(node: TreeNode, verdict: Verdict): void {
  for (const each of node.all()) each.verdict ??= verdict;
}

export function isUndecided(leaf: TreeNode): boolean {
  return leaf.verdict === undefined;
}
