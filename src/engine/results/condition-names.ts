import { flattenAnnotations, partsOf } from '../../api/annotations/annotation';
import { type Attempt, verdictOn } from '../state/attempt';

/** The name of every condition that is written on these tests and blocks, whether or not it was evaluated. */
export function conditionNames(attempts: readonly Attempt[]): string[] {
  const names = new Set<string>();
  for (const attempt of attempts) {
    const verdict = verdictOn(attempt);
    if (verdict?.condition !== undefined && !verdict.byJest) names.add(verdict.condition);
    if (attempt.plan.options.dependsOn) names.add('dependsOn');
    for (const { extensions = [], source } of flattenAnnotations(attempt.plan.annotations).map(partsOf)) {
      for (const { name, condition, beforeAll, beforeEach } of extensions)
        if (condition ?? beforeAll ?? beforeEach) names.add(name);
      if (source?.allowEmpty) names.add(source.name);
    }
  }
  return [...names];
}
