import type { Settings } from '../../settings/types';
import { ASSUMPTION, type Skip } from '../../support/errors/abort';
import { errorWithFrames } from '../../support/errors/stack';
import { matchesAny } from '../../support/text/wildcard';

export type Outcome = 'passed' | 'failed' | 'disabled' | 'aborted' | 'deselected';

/** Why a test does not run, or why its run was cut short. */
export interface Verdict extends Readonly<Partial<Skip>> {
  readonly outcome: Exclude<Outcome, 'passed'>;
  readonly error?: unknown;
  /** Jest would have done the same without us. */
  readonly byJest?: boolean;
  /** The test's title could not be made, so there is no telling which snapshots are its own. */
  readonly isNameless?: boolean;
}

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
export function skipVerdict(settings: Settings, outcome: 'disabled' | 'aborted', { reason, condition }: Skip): Verdict {
  const names = outcome === 'aborted' ? [condition, ASSUMPTION] : [condition];
  if (!names.some((name) => matchesAny(settings.failOnSkip, name))) return { outcome, reason, condition };
  const message = `This test would be skipped by ${condition}, which failOnSkip does not allow: ${reason}`;
  return { outcome: 'failed', reason, condition, error: errorWithFrames(message, []) };
}
