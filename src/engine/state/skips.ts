import type { Extension } from '../../api/annotations/types';
import { type Aliases, anyMatchesCondition } from '../../settings/condition-patterns';
import type { Settings } from '../../settings/types';
import { ASSUMPTION, type Skip } from '../../support/errors/abort';
import { errorWithFrames } from '../../support/errors/stack';
import { aliasesAmong } from './aliases';
import type { Plan } from './plan';
import type { Verdict } from './verdict';

/** The other names of a condition that applies to a test or block. */
export function aliasesOn({ applied }: Plan, condition: Extension | string): Aliases {
  return aliasesAmong(
    applied.present.map(({ annotation }) => annotation),
    condition,
  );
}

/** A skip, or the failure that `failOnSkip` makes of it. */
export function skipVerdict(
  plan: Plan,
  outcome: 'disabled' | 'aborted',
  skip: Skip,
  aliases: Aliases = aliasesOn(plan, skip.condition),
): Verdict {
  return skipVerdictUnder(plan.file.settings, outcome, skip, aliases);
}

/** The same, where there is no plan. */
export function skipVerdictUnder(
  { failOnSkip }: Settings,
  outcome: 'disabled' | 'aborted',
  skip: Skip,
  aliases?: Aliases,
): Verdict {
  const { reason, condition } = skip;
  const names = [{ condition, ...aliases }, ...(outcome === 'aborted' ? [{ condition: ASSUMPTION }] : [])];
  const isRefused = names.some((named) => anyMatchesCondition(failOnSkip, named));
  if (!isRefused) return { outcome, reason, condition, aliases };
  const message = `This test would be skipped by ${condition}, which failOnSkip does not allow: ${reason}`;
  return { outcome: 'failed', reason, condition, aliases, error: errorWithFrames(message, []) };
}
