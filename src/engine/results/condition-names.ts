import { partsOf, unfold } from '../../api/annotations/annotation';
import type { TreeNode } from '../state/plan';

/** The name of every condition that is written in the file, whether or not it was evaluated. */
export function conditionNames(root: TreeNode): string[] {
  const names = new Set<string>();
  for (const { annotations, options, verdict } of root.all()) {
    if (verdict?.condition !== undefined && !verdict.byJest) names.add(verdict.condition);
    if (options.dependsOn) names.add('dependsOn');
    for (const { extensions = [], source } of unfold(annotations).map(partsOf)) {
      for (const { name, condition, beforeAll, beforeEach } of extensions)
        if (condition ?? beforeAll ?? beforeEach) names.add(name);
      if (source?.allowEmpty) names.add(source.name);
    }
  }
  return [...names];
}
