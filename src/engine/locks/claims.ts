/* Which locks a test or block takes. */
import { type Lock, partsOf } from '../../api/annotations/annotation';
import { WHOLE_RUN } from '../../api/controls/locks';
import { allUnder, type Plan } from '../state/plan';

/** One for each name, in the stronger of its modes. */
export function merged(locks: readonly Lock[]): Lock[] {
  const byName = new Map<string, Lock>();
  for (const lock of locks) if (byName.get(lock.name)?.mode !== 'readWrite') byName.set(lock.name, lock);
  return [...byName.values()];
}

/** The locks that it runs under: its own and those of the blocks around it. */
export function locksOver({ applied }: Plan): Lock[] {
  return applied.present.flatMap(({ annotation }) => partsOf(annotation).lock ?? []);
}

/** A parameterized test or block only groups its cases, and each of those takes the locks for itself. */
function enclosingBlock({ parent }: Plan): Plan | undefined {
  return parent?.parameterized ? enclosingBlock(parent) : parent;
}

/** The locks that apply to it but not to the block around it, which a `when` on that block may bring about too. */
export function ownLocks(plan: Plan): Lock[] {
  if (plan.parameterized) return [];
  return plan.applied.present.flatMap(({ annotation, owner }) => {
    const { lock } = partsOf(annotation);
    const outer = lock && enclosingBlock(plan)?.applied.present;
    return !lock || outer?.some((each) => each.annotation === annotation && each.owner === owner) ? [] : lock;
  });
}

/**
 * All that a holder must get before it starts. If a block held one lock while a test in it waited for another, two
 * files could wait for each other for ever. So, as in JUnit, it takes the locks of everything in it as well.
 */
export function locksToTake(holder: Plan): Lock[] {
  return merged(allUnder(holder).flatMap((plan) => (plan.verdict ? [] : ownLocks(plan))));
}

/** What keeps a concurrent test apart from the others of its file. They share what their blocks hold, and the run. */
export function locksWithinFile(test: Plan): Lock[] {
  const shared = [WHOLE_RUN, ...locksOver(test).map(({ name }) => name)];
  return merged([...shared.map((name): Lock => ({ name, mode: 'read' })), ...ownLocks(test)]);
}

export function isIsolating(locks: readonly Lock[]): boolean {
  return locks.some(({ name }) => name === WHOLE_RUN);
}
