import { abortOf, type Skip } from '../../../support/errors/abort';
import { dropOwnFrames } from '../../../support/errors/stack';
import { counted } from '../../../support/text/lines';
import type { TreeNode } from '../../../engine/state/plan';
import { errorIn, isAbort, isDoneTimeout, thrownIn, withNote } from '../circus/errors';
import type { CircusError, CircusTest } from '../circus/shapes';

function noteFor(node: TreeNode, error: Error): string {
  const origin = node.path().findLast(({ data }) => data?.origin)?.data?.origin;
  const given = counted(node.args.length + node.applied.fixtures.length, 'value');
  return [
    node.data && isDoneTimeout(error) && `This case gets ${given}, so the function's last parameter is done.`,
    origin && `This case is from ${origin}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Aborts alone skip a test. A real failure beats them, and goes first. */
export function weighErrors(node: TreeNode, { errors, asyncError: site }: CircusTest): Skip | CircusError[] {
  // An assumption that fails in a callback is an uncaught error, which circus holds bare, and leaves done uncalled.
  const isConsequence = (entry: CircusError, position: number): boolean =>
    abortOf(errors[position - 1]) !== undefined && isDoneTimeout(errorIn(entry));
  const aborts = errors.filter(isAbort);
  const failures = errors.filter((entry, position) => !isAbort(entry) && !isConsequence(entry, position));
  if (failures.length === 0) return abortOf(thrownIn(aborts[0])) as Skip;
  for (const entry of failures) dropOwnFrames(thrownIn(entry));
  const note = noteFor(node, errorIn(failures[0]));
  if (note) failures[0] = withNote(failures[0], site, note);
  return [...failures, ...aborts];
}
