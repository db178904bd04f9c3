import { isThenable } from '../../support/async/awaitable';
import { matchesAny } from '../../support/text/wildcard';
import { extensionsWith } from '../state/applied';
import type { TreeNode, Verdict } from '../state/plan';
import { skipVerdict } from '../state/verdict';
import { askCondition } from './ask';

const warningsOf = new WeakMap<TreeNode, string[]>();

/** A block's condition is asked again for each test, but what it has to say is said once. */
function warnOnce(node: TreeNode, warning: string): void {
  if (node.path().some((level) => warningsOf.get(level)?.includes(warning))) return;
  warningsOf.set(node, [...(warningsOf.get(node) ?? []), warning]);
  node.file.warn(node.parent ? `"${node.fullName}": ${warning}` : warning);
}

/** The first refusal among a node's conditions, outermost first. */
export async function firstRefusal(node: TreeNode): Promise<Verdict | undefined> {
  for (const extension of extensionsWith(node, 'condition')) {
    if (matchesAny(node.file.settings.deactivate, extension.name)) continue;
    const answer = askCondition(node, extension);
    const { enabled, reason, warning } = isThenable(answer) ? await answer : answer;
    if (warning) warnOnce(node, warning);
    if (enabled) continue;
    const condition = extension.name;
    return skipVerdict(node, 'disabled', { condition, reason: reason?.trim() ? reason : `disabled by ${condition}` });
  }
  return undefined;
}
