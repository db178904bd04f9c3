import { allUnder, hasLeaf } from '../../state/plan';
import type { PlanDraft } from '../draft';
import { checkDependencies, dependenciesOf } from '../order/order';
import type { Selection } from './selection';

const MOST_NAMES = 5;

function dependentsUnder(top: PlanDraft): PlanDraft[] {
  return allUnder(top).filter((draft) => draft.options.dependsOn && hasLeaf(draft, ({ verdict }) => !verdict));
}

function listed(drafts: readonly PlanDraft[]): string {
  const names = drafts.slice(0, MOST_NAMES).map(({ fullName }) => `"${fullName}"`);
  return names.join(', ') + (drafts.length > MOST_NAMES ? ` and ${drafts.length - MOST_NAMES} more` : '');
}

/**
 * Brings in what the tests that `-t` chose depend on, or they would all be skipped. It follows planning, because an
 * extension's `configure` can name dependencies too. `plan` does for a test or block what was done for the others.
 */
export async function selectDependencies(
  root: PlanDraft,
  selection: Selection,
  plan: (dependency: PlanDraft) => Promise<void>,
): Promise<void> {
  const broughtIn: PlanDraft[] = [];
  const dependents = new Set(dependentsUnder(root));
  for (const dependent of dependents) {
    for (const dependency of dependenciesOf(dependent)) {
      if (!(await selection.selectAsNeeded(dependency))) continue;
      broughtIn.push(dependency);
      await plan(dependency);
      for (const next of dependentsUnder(dependency)) dependents.add(next);
    }
  }
  if (broughtIn.length === 0) return;
  for (const block of new Set(broughtIn.flatMap(({ parent }) => parent ?? []))) checkDependencies(block);
  root.file.warn(`-t also selects ${listed(broughtIn)}, because of dependsOn.`);
}
