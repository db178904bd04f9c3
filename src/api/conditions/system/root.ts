import type { Annotation, Context } from '../../annotations/types';
import { condition, type ConditionOptions, type Finding } from '../condition';

function isRoot(context: Context): Finding {
  return context.property('user.root') === 'true'
    ? { holds: true, reason: 'disabled for root; this user is root' }
    : { holds: false, reason: 'needs root; this is another user' };
}

/** Runs only where the user is root. On Windows nobody is. */
export function enabledAsRoot(options?: ConditionOptions): Annotation {
  return condition('enabledAsRoot', isRoot, options);
}

/** Skips where the user is root, whom file permissions do not stop. */
export function disabledAsRoot(options?: ConditionOptions): Annotation {
  return condition('disabledAsRoot', isRoot, options);
}
