import { partsOf } from '../../api/annotations/annotation';
import { show } from '../../support/errors/misuse';
import { contextOf } from '../context/context';
import { extensionsWith, guardedAnnotations } from '../state/applied';
import { failure } from '../state/verdict';
import { ask } from './ask';
import type { PlanDraft } from './draft';
import { applyWhensAndTransforms } from './when-and-transform';

function readName(answer: unknown): string {
  if (typeof answer === 'string' && answer.trim() !== '') return answer;
  throw new Error(`it gave ${show(answer)}. Return the title.`);
}

async function rename(draft: PlanDraft): Promise<void> {
  const guarded = guardedAnnotations(draft).flatMap((each) => partsOf(each).extensions ?? []);
  const mayChange = guarded.some(({ displayName }) => displayName) || extensionsWith(draft, 'transform').length > 0;
  if (mayChange) await applyWhensAndTransforms(draft);
  const nearest = extensionsWith(draft, 'displayName').at(-1);
  if (nearest) draft.name = await ask(draft, nearest.name, () => nearest.displayName(contextOf(draft)), readName);
}

/** Tests that will not run are renamed too: snapshots and reports know a test by its name. */
export async function applyDisplayNames(drafts: readonly PlanDraft[]): Promise<void> {
  for (const draft of drafts) {
    const { extensions, guards } = draft.applied;
    const mayBeRenamed = guards.length > 0 || extensions.some((each) => each.displayName ?? each.transform);
    if (!draft.parent || draft.declared.data || !mayBeRenamed || draft.wasNamed) continue;
    draft.wasNamed = true;
    await rename(draft).catch((error: unknown) => draft.ruleOut({ ...failure(error), isNameless: true }));
  }
}
