import { type CaseData, flattenAnnotations, partsOf } from '../../../api/annotations/annotation';
import type { Annotation } from '../../../api/annotations/types';
import type { Plan } from '../../state/plan';

export function tagsIn(annotations: readonly Annotation[]): string[] {
  return annotations.flatMap((each) => partsOf(each).tags ?? []);
}

function tagsOfRows(rows: readonly (CaseData | undefined)[]): string[] {
  return tagsIn(flattenAnnotations(rows.flatMap((data) => data?.annotations ?? [])));
}

/** The tags of rows that are written out, and those in `rowTags`. A source is never run to find its rows' tags. */
export function foreseenRowTags(test: Plan): string[] {
  if (!test.parameterized) return [];
  const sources = flattenAnnotations(test.annotations).flatMap((each) => partsOf(each).source ?? []);
  return sources.flatMap(({ listed = [], rowTags = [] }) => [...tagsOfRows(listed), ...rowTags]);
}

/** A filter for such a tag would not call the source, and so would miss the row without a word. */
export function warnOfUndeclaredRowTags(test: Plan): void {
  const found = new Set(tagsOfRows(test.children.map(({ declared }) => declared.data)));
  if (found.size === 0) return;
  const declared = foreseenRowTags(test);
  const undeclared = [...found].filter((name) => !declared.includes(name) && !test.applied.tags.includes(name));
  if (undeclared.length === 0) return;
  const list = undeclared.map((name) => `'${name}'`).join(', ');
  test.file.warn(
    `a tag filter cannot find the rows of "${test.fullName}" that are tagged ${list}. ` +
      `Give its methodSource { rowTags: [${list}] }.`,
  );
}
