import type { Extension } from '../../api/annotations/types';
import { anyMatchesCondition } from '../../settings/condition-patterns';
import { isThenable } from '../../support/async/awaitable';
import { extensionsWith } from '../state/applied';
import { pathTo, type Plan } from '../state/plan';
import { aliasesOn, skipVerdict } from '../state/skips';
import type { Verdict } from '../state/verdict';
import { askCondition } from './ask';

const warningsOf = new WeakMap<Plan, string[]>();

/** A block's condition is asked again for each test, but what it has to say is said once. */
function warnOnce(plan: Plan, warning: string): void {
  if (pathTo(plan).some((level) => warningsOf.get(level)?.includes(warning))) return;
  warningsOf.set(plan, [...(warningsOf.get(plan) ?? []), warning]);
  plan.file.warn(plan.parent ? `"${plan.fullName}": ${warning}` : warning);
}

function isDeactivated(plan: Plan, extension: Extension): boolean {
  const { deactivate } = plan.file.settings;
  if (deactivate.length === 0) return false;
  return anyMatchesCondition(deactivate, { condition: extension.name, ...aliasesOn(plan, extension) });
}

/** Asks the conditions of a test or block, outermost first, until one of them says no. */
export async function verdictOfConditions(plan: Plan): Promise<Verdict | undefined> {
  for (const extension of extensionsWith(plan, 'condition')) {
    if (isDeactivated(plan, extension)) continue;
    const answer = askCondition(plan, extension);
    const { enabled, reason, warning } = isThenable(answer) ? await answer : answer;
    if (warning) warnOnce(plan, warning);
    if (enabled) continue;
    const condition = extension.name;
    const skip = { condition, reason: reason?.trim() ? reason : `disabled by ${condition}` };
    return skipVerdict(plan, 'disabled', skip, extension);
  }
  return undefined;
}
