import { check, checkText, checkWhole } from '../../support/errors/checks';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, RunOptions } from '../annotations/types';

function configuring(name: string, options: RunOptions): Annotation {
  return builtIn({ name, configure: () => options }, options);
}

/** Gives a test, or each test in a block, this many milliseconds. A test's own timeout argument wins. */
export function timeout(ms: number): Annotation {
  checkWhole('timeout', 'milliseconds', ms, 1);
  return configuring('timeout', { timeout: ms });
}

/** Runs a test, or each test in a block, as `test.concurrent` does. Jest runs no each-hooks for those. */
export function concurrent(): Annotation {
  return configuring('concurrent', { concurrent: true });
}

/** Places a test or block among its siblings: the lowest first, and those with no order last. */
export function order(place: number): Annotation {
  check(Number.isFinite(place), 'order', 'a number', place);
  return configuring('order', { order: place });
}

/** Runs after these siblings, and is skipped unless they pass. A sibling can be a test or a block. */
export function dependsOn(...siblingNames: string[]): Annotation {
  for (const name of siblingNames.length > 0 ? siblingNames : [undefined])
    checkText('dependsOn', "a sibling's name", name);
  return configuring('dependsOn', { dependsOn: siblingNames });
}
