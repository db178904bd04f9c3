/* Conditions that are asked about a test without applying to it: those of a `when` and of an `anyOf`. */
import { type Guard, partsOf } from '../../api/annotations/annotation';
import type { Annotation } from '../../api/annotations/types';
import { type Answer, needsJudge } from '../../api/conditions/any-of';
import { checkBoolean } from '../../api/conditions/predicate';
import type { NamedCondition } from '../../settings/condition-patterns';
import type { Awaitable } from '../../support/async/awaitable';
import { contextOf, contextWith } from '../context/context';
import { aliasesAmong } from '../state/aliases';
import {
  type Applied,
  extensionsWith,
  type GuardAnswers,
  NOTHING_APPLIED,
  type With,
  withAnnotations,
} from '../state/applied';
import type { Plan } from '../state/plan';
import { ask, askCondition } from './ask';

/** What goes with a condition that can skip a test. */
export interface SkipRules {
  isDeactivated(plan: Plan, named: NamedCondition): boolean;
  warn(plan: Plan, warning: string): void;
}

/** The condition of a `when` skips nothing. */
const GUARD_RULES: SkipRules = { isDeactivated: () => false, warn: () => undefined };

export function reasonOf({ reason }: Answer, condition: string): string {
  return reason?.trim() ? reason : `disabled by ${condition}`;
}

/** `seen` is given where the condition must find annotations that do not apply to the test. */
export function answerOf(
  plan: Plan,
  extension: With<'condition'>,
  rules: SkipRules,
  seen?: Applied,
): Awaitable<Answer> {
  const context = seen ? contextWith(plan, seen) : contextOf(plan);
  const judged: object = extension;
  if (!needsJudge(judged)) return askCondition(plan, extension, context);
  return judged.condition(context, (inner) => askAllOf(plan, inner, rules, seen ?? plan.applied));
}

async function askAllOf(plan: Plan, conditions: Annotation, rules: SkipRules, outer: Applied): Promise<Answer> {
  const applied = await answerGuards(plan, new Map(), (holds) =>
    withAnnotations(NOTHING_APPLIED, [conditions], plan.declared, holds),
  );
  const seen = { ...outer, present: [...outer.present, ...applied.present] };
  const annotations = applied.present.map(({ annotation }) => annotation);
  for (const extension of extensionsWith({ applied }, 'condition')) {
    const named = { condition: extension.name, ...aliasesAmong(annotations, extension) };
    if (rules.isDeactivated(plan, named)) continue;
    const answer = await answerOf(plan, extension, rules, seen);
    if (answer.warning) rules.warn(plan, answer.warning);
    if (answer.enabled) continue;
    return {
      enabled: false,
      reason: reasonOf(answer, extension.name),
      refusedBy: [named, ...(answer.refusedBy ?? [])],
    };
  }
  return { enabled: true };
}

async function guardHolds(plan: Plan, guard: Guard): Promise<boolean> {
  if (typeof guard === 'function')
    return ask(plan, 'The predicate of when', () => guard(contextOf(plan)), checkBoolean);
  return (await askAllOf(plan, guard, GUARD_RULES, plan.applied)).enabled;
}

/** Asks each `when` in written order, applying the answers so far, so that a predicate sees what earlier ones applied. */
export async function answerGuards(
  plan: Plan,
  answers: Map<Annotation, boolean>,
  apply: (holds: GuardAnswers) => Applied,
): Promise<Applied> {
  for (;;) {
    const applied = apply((guard) => answers.get(guard) === true);
    const open = applied.guards.find((guard) => !answers.has(guard));
    if (!open) return applied;
    answers.set(open, await guardHolds(plan, partsOf(open).guard as Guard));
  }
}
