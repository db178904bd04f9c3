import { checkAnnotations } from '../annotations/annotation';
import type { ListItem } from '../annotations/types';
import { requireRunner } from '../test-file/runner';

/**
 * Annotates the enclosing `describe`, the whole file at its top level, or every file from `setupFilesAfterEnv`.
 * It works with Jest's own global `test` and `describe`.
 */
export function annotate(...annotations: ListItem[]): void {
  const runner = requireRunner('annotate', 'Move the call to a file of setupFilesAfterEnv.');
  checkAnnotations('annotate', annotations);
  runner.declarer.annotate(annotations);
}
