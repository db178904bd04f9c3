import { checkAnnotations, type Guard, partsOf } from '../../api/annotations/annotation';
import { checkNoSource, checkPlacement } from '../../api/annotations/placement';
import type { Annotation } from '../../api/annotations/types';
import { checkBoolean } from '../../api/conditions/predicate';
import { contextOf } from '../context/context';
import { kindOf } from '../../support/errors/misuse';
import { applyWith, extensionsWith } from '../state/applied';
import { TreeNode } from '../state/plan';
import { ask, askCondition } from './ask';

const resolutions = new WeakMap<TreeNode, Promise<void>>();

async function guardHolds(node: TreeNode, guard: Guard): Promise<boolean> {
  if (typeof guard === 'function')
    return ask(node, 'The predicate of when', () => guard(contextOf(node)), checkBoolean);
  // The guard's conditions can read its attributes, so it is applied to a stand-in for the node.
  const standIn = new TreeNode(node.declaredAs, node.name, node.parent, node.file);
  Object.assign(standIn, node, { context: undefined, annotations: [guard] });
  const alone = new TreeNode('file', '', undefined, node.file);
  alone.annotations = [guard];
  await answerGuards(alone, new Map(), node);
  const guardParts = alone.applied.present.map(({ annotation }) => ({ annotation, owner: standIn }));
  standIn.applied = { ...node.applied, present: [...node.applied.present, ...guardParts] };
  for (const extension of extensionsWith(alone, 'condition')) {
    const { enabled } = await askCondition(standIn, extension);
    node.argsWereRead ||= standIn.argsWereRead;
    if (!enabled) return false;
  }
  return true;
}

/** Asks each `when` in written order, so that a predicate sees what the earlier ones applied. */
async function answerGuards(
  node: TreeNode,
  answers: Map<Annotation, boolean>,
  subject: TreeNode = node,
): Promise<void> {
  for (;;) {
    node.applied = applyWith(node, (guard) => answers.get(guard) === true);
    const open = node.applied.guards.find((guard) => !answers.has(guard));
    if (!open) return;
    answers.set(open, await guardHolds(subject, partsOf(open).guard as Guard));
  }
}

function withoutCompose(annotations: readonly Annotation[]): Annotation[] {
  return annotations.flatMap((each) => {
    const { factory, children = [] } = partsOf(each);
    return each.name === 'compose' && !factory ? withoutCompose(children) : [each];
  });
}

function checkTransformed(node: TreeNode, answer: unknown): readonly Annotation[] {
  if (!Array.isArray(answer)) throw new Error(`it gave ${kindOf(answer)}. Return a list of annotations.`);
  checkAnnotations('its result', answer);
  checkPlacement(answer, node.declaredAs === 'test' ? 'test' : 'suite', node.file.settings.knownTags);
  if (node.data || (node.declaredAs !== 'test' && !node.parameterized)) checkNoSource('its result', answer);
  return answer;
}

async function resolveOnce(node: TreeNode): Promise<void> {
  if (node.parent) await resolve(node.parent);
  const answers = new Map<Annotation, boolean>();
  await answerGuards(node, answers);
  for (const extension of extensionsWith(node, 'transform')) {
    const written = node.file.realm.Array.from(withoutCompose(node.annotations));
    node.annotations = await ask(
      node,
      `The transform of ${extension.name}`,
      () => extension.transform(written, contextOf(node)),
      (answer) => checkTransformed(node, answer),
    );
    await answerGuards(node, answers);
  }
}

/** Whether what applies to a node is known only by running the user's code. */
export function isDynamic(node: TreeNode): boolean {
  const { guards, extensions } = node.applied;
  return (
    guards.length > 0 ||
    extensions.some(({ transform }) => transform) ||
    (!!node.parent && resolutions.has(node.parent))
  );
}

/** Settles what applies to a node, by asking each `when` and running each `transform`, once. */
export async function resolve(node: TreeNode): Promise<void> {
  if (!resolutions.has(node) && isDynamic(node)) resolutions.set(node, resolveOnce(node));
  await resolutions.get(node);
}
