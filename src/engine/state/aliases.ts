import { flattenAnnotations, partsOf } from '../../api/annotations/annotation';
import type { Annotation, Extension } from '../../api/annotations/types';
import type { Aliases } from '../../settings/condition-patterns';

/**
 * The other names of a condition, found among `annotations`, which must list the inner ones too. An abort or an empty
 * source is known only by its name.
 */
export function aliasesAmong(annotations: readonly Annotation[], condition: Extension | string): Aliases {
  const isIt = (annotation: Annotation): boolean => {
    const { extensions = [], source } = partsOf(annotation);
    return source?.name === condition || extensions.some((each) => each === condition || each.name === condition);
  };
  const defined = annotations.filter((each) => partsOf(each).factory && flattenAnnotations([each]).some(isIt));
  const broughtBy = [...new Set(defined.map(({ name }) => name))];
  const subjects = [...new Set(annotations.filter(isIt).flatMap((each) => partsOf(each).subjects ?? []))];
  return { ...(broughtBy.length > 0 && { broughtBy }), ...(subjects.length > 0 && { subjects }) };
}
