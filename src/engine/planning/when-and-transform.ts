import { checkAnnotations, flattenAnnotations, partsOf } from '../../api/annotations/annotation';
import { checkNoSource, checkPlacement } from '../../api/annotations/placement';
import type { Annotation } from '../../api/annotations/types';
import { kindOf } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { type Applied, extensionsWith } from '../state/applied';
import type { Plan } from '../state/plan';
import { ask } from './ask';
import { sourcesOf, writtenSources } from './cases';
import type { PlanDraft } from './draft';
import { answerGuards } from './inner-conditions';

function withoutCompose(annotations: readonly Annotation[]): Annotation[] {
  return annotations.flatMap((each) => {
    const { factory, children = [] } = partsOf(each);
    return each.name === 'compose' && !factory ? withoutCompose(children) : [each];
  });
}

function checkTransformed({ declared, parameterized, file }: Plan, answer: unknown): readonly Annotation[] {
  if (!Array.isArray(answer)) throw new Error(`it gave ${kindOf(answer)}. Return a list of annotations.`);
  checkAnnotations('its result', answer);
  // A class may repeat what its base has, and a transform gets both in one list.
  const inherited = declared.annotations.filter((each) => partsOf(each).isFromBaseClass);
  const ofBases = new Set(flattenAnnotations(inherited));
  checkPlacement(
    answer.filter((each) => !ofBases.has(each)),
    declared.kind === 'test' ? 'test' : 'suite',
    file.settings.knownTags,
  );
  if (declared.data || (declared.kind !== 'test' && !parameterized)) checkNoSource('its result', answer);
  return answer;
}

/** A `when` or a `transform` may have given a test its first source, or taken its only `repeated` away. */
function updateParameterized(draft: PlanDraft): void {
  const { kind, data, mode } = draft.declared;
  if (kind !== 'test' || data || mode === 'todo') return;
  draft.parameterized = sourcesOf(draft).length > 0 || writtenSources(draft).some(({ name }) => name !== 'repeated');
}

async function applyOnce(draft: PlanDraft): Promise<void> {
  if (draft.parent) await applyWhensAndTransforms(draft.parent);
  const answers = new Map<Annotation, boolean>();
  const applyGuards = (): Promise<Applied> => answerGuards(draft, answers, (holds) => draft.applyGuards(holds));
  await applyGuards();
  for (const extension of extensionsWith(draft, 'transform')) {
    const written = draft.file.realm.Array.from(withoutCompose(draft.annotations));
    draft.annotations = await ask(
      draft,
      `The transform of ${extension.name}`,
      () => extension.transform(written, contextOf(draft)),
      (answer) => checkTransformed(draft, answer),
    );
    await applyGuards();
  }
  updateParameterized(draft);
}

/** Whether what applies to a test or block is known only by running the user's code. */
export function hasWhenOrTransform({ applied, parent }: PlanDraft): boolean {
  return applied.guards.length > 0 || applied.extensions.some(({ transform }) => transform) || !!parent?.resolution;
}

/** Finds out what applies to a test or block, by asking each `when` and running each `transform`, once. */
export async function applyWhensAndTransforms(draft: PlanDraft): Promise<void> {
  if (!draft.resolution && hasWhenOrTransform(draft)) draft.resolution = applyOnce(draft);
  await draft.resolution;
}
