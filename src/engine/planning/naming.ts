import { partsOf } from '../../api/annotations/annotation';
import { contextOf } from '../context/context';
import { show } from '../../support/errors/misuse';
import { extensionsWith, guardedAnnotations } from '../state/applied';
import type { TreeNode } from '../state/plan';
import { failure, settle } from '../state/verdict';
import { ask } from './ask';
import { resolve } from './resolve';

function readName(answer: unknown): string {
  if (typeof answer === 'string' && answer.trim() !== '') return answer;
  throw new Error(`it gave ${show(answer)}. Return the title.`);
}

async function rename(node: TreeNode): Promise<void> {
  const guarded = guardedAnnotations(node).flatMap((each) => partsOf(each).extensions ?? []);
  const mayChange = guarded.some(({ displayName }) => displayName) || extensionsWith(node, 'transform').length > 0;
  if (mayChange) await resolve(node);
  const nearest = extensionsWith(node, 'displayName').at(-1);
  if (nearest) node.name = await ask(node, nearest.name, () => nearest.displayName(contextOf(node)), readName);
}

/** Tests that will not run are renamed too: snapshots and reports know a test by its name. */
export async function applyDisplayNames(nodes: readonly TreeNode[]): Promise<void> {
  for (const node of nodes) {
    const { extensions, guards } = node.applied;
    const mayBeRenamed = guards.length > 0 || extensions.some((each) => each.displayName ?? each.transform);
    if (!node.parent || node.data || !mayBeRenamed) continue;
    await rename(node).catch((error: unknown) => settle(node, { ...failure(error), isNameless: true }));
  }
}
