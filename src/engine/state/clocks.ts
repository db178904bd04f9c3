import { Clock } from '../../support/async/clock';
import type { Plan } from './plan';

/** Only a test or block that has waited for a fixture or a lock has one. */
const clocks = new WeakMap<Plan, Clock>();

export function clockOf(plan: Plan): Clock {
  if (!clocks.has(plan)) clocks.set(plan, new Clock());
  return clocks.get(plan) as Clock;
}

/** The time so far that counts against none of the limits of a test or block. */
export function stoppedTimeOf(plan: Plan): number {
  return clocks.get(plan)?.stoppedTime ?? 0;
}

/** The part of that time since the last call. */
export function takeStoppedTime(plan: Plan): number {
  return Math.round(clocks.get(plan)?.lap() ?? 0);
}
