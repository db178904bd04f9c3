import type { PlaceInRow } from '../../api/test-file/run-owner';
import { allUnder, type Plan } from '../state/plan';
import { isIsolating, merged, ownLocks } from './claims';

function canBeInRow(plan: Plan): boolean {
  const locks = ownLocks(plan);
  return plan.isLeaf && !plan.concurrent && locks.length > 0 && !isIsolating(locks);
}

/** Finds the tests that follow each other in one block, and that each take a lock. */
export function lockRowsIn(root: Plan): Map<Plan, PlaceInRow> {
  const rows: Plan[][] = [];
  for (const { children } of allUnder(root)) {
    let row: Plan[] | undefined;
    for (const child of children.filter(({ verdict }) => !verdict)) {
      if (!canBeInRow(child)) row = undefined;
      else if (row) row.push(child);
      else rows.push((row = [child]));
    }
  }
  return new Map(
    rows.flatMap((tests) => {
      const locks = merged(tests.flatMap(ownLocks));
      return tests.map((test) => [test, { locks, isLast: test === tests.at(-1) }] as const);
    }),
  );
}
