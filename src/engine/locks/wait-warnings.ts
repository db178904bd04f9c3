import { WHOLE_RUN } from '../../api/controls/locks';
import type { LockRequest } from '../../api/test-file/run-owner';
import { clearTimeout, setTimeout } from '../../support/loading/unmocked';
import { clashOf, type LockTable } from './lock-table';

const FIRST_NOTICE = 5000;

function whatItWaitsFor(table: LockTable, request: LockRequest, other: LockRequest): string {
  const name = clashOf(request, other)?.name;
  if (!table.isHeld(other)) {
    const further = table.inTheWayOf(other);
    return `behind ${other.holder}${further ? `, which waits ${whatItWaitsFor(table, other, further)}` : ''}`;
  }
  const full = table.lockWithoutSlot(request)?.lock;
  if (name === undefined)
    return `for a slot of the lock "${full?.name}" (limit ${full?.limit}), of which ${other.holder} has one`;
  return name === WHOLE_RUN
    ? `for ${other.holder} to end, as one of them is isolated`
    : `for the lock "${name}", which ${other.holder} holds`;
}

/** Like the table's `acquire`, but says who is in the way after five seconds, and again each time the wait has doubled. */
export function acquireWithWaitWarnings(
  table: LockTable,
  request: LockRequest,
  say: (message: string) => void,
): Promise<void> | undefined {
  const granted = table.acquire(request);
  if (!granted) return undefined;
  let timer: NodeJS.Timeout;
  const sayAfter = (waited: number, more: number): void => {
    const check = (): void => {
      const other = table.isWaiting(request) && table.inTheWayOf(request);
      if (!other) return;
      say(`${request.holder} has waited ${(waited + more) / 1000} s ${whatItWaitsFor(table, request, other)}.`);
      sayAfter(waited + more, waited + more);
    };
    timer = setTimeout(check, more).unref();
  };
  sayAfter(0, FIRST_NOTICE);
  return granted.then(() => clearTimeout(timer));
}
