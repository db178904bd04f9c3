import { flattenAnnotations, partsOf } from '../../api/annotations/annotation';
import type { Annotation } from '../../api/annotations/types';
import type { NamedCondition } from '../../settings/condition-patterns';
import { aliasesAmong } from '../state/aliases';
import { type Attempt, verdictOn } from '../state/attempt';

function withAlternatives(annotations: readonly Annotation[]): Annotation[] {
  return flattenAnnotations(annotations).flatMap((each) => [
    each,
    ...withAlternatives(partsOf(each).alternatives ?? []),
  ]);
}

/** Every condition that is written on these tests and blocks, whether or not it was evaluated. */
export function conditionNames(attempts: readonly Attempt[]): NamedCondition[] {
  const found = new Map<string, NamedCondition>();
  const add = (named: NamedCondition): unknown => found.set(JSON.stringify(named), named);
  for (const attempt of attempts) {
    const verdict = verdictOn(attempt);
    if (verdict?.condition !== undefined && !verdict.byJest) add({ condition: verdict.condition, ...verdict.aliases });
    const written = withAlternatives(attempt.plan.annotations);
    if (attempt.plan.options.dependsOn) add({ condition: 'dependsOn', ...aliasesAmong(written, 'dependsOn') });
    for (const { extensions = [], source } of written.map(partsOf)) {
      for (const extension of extensions) {
        const { name, condition, beforeAll, beforeEach } = extension;
        if (condition ?? beforeAll ?? beforeEach) add({ condition: name, ...aliasesAmong(written, extension) });
      }
      if (source?.allowEmpty) add({ condition: source.name, ...aliasesAmong(written, source.name) });
    }
  }
  return [...found.values()];
}
