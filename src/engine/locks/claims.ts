/* Which locks a test or block takes. */
import { type Lock, partsOf } from '../../api/annotations/annotation';
import { WHOLE_RUN } from '../../api/controls/locks';
import { allUnder, type Plan } from '../state/plan';

function strengthOf({ mode, limit }: Lock): number {
  return mode === 'readWrite' ? 2 : Number(limit !== undefined);
}

/** One for each name, the strongest. A second limit for a name stays in the list, so that the run can refuse it. */
export function merged<Each extends Lock>(locks: readonly Each[]): Each[] {
  const byName = new Map<string, Each>();
  for (const lock of locks) {
    const known = byName.get(lock.name);
    if (known?.limit && lock.limit && known.limit !== lock.limit) byName.set(`${lock.name}\0${lock.limit}`, lock);
    else if (!known || strengthOf(lock) > strengthOf(known)) byName.set(lock.name, lock);
  }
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

/**
 * What keeps a concurrent test apart from the others of its file. They share what their blocks hold, and the run. Inside
 * a block that has taken its locks for it, there is only that block's one slot, so the tests that want a slot take turns.
 */
export function locksWithinFile(test: Plan, isOutermost: boolean): Lock[] {
  const shared = [WHOLE_RUN, ...locksOver(test).map(({ name }) => name)];
  const own = ownLocks(test).map(({ name, mode, limit }): Lock => ({
    name,
    mode: limit && !isOutermost ? 'readWrite' : mode,
  }));
  return merged([...shared.map((name): Lock => ({ name, mode: 'read' })), ...own]);
}

export function isIsolating(locks: readonly Lock[]): boolean {
  return locks.some(({ name }) => name === WHOLE_RUN);
}
