import { ANY_OF, type NamedCondition } from '../../settings/condition-patterns';
import { isRecord } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { annotation, checkAnnotations, flattenAnnotations, isAnnotation, partsOf } from '../annotations/annotation';
import { MEMBERS } from '../annotations/extend-with';
import type { Annotation, ConditionResult, Context, Extension } from '../annotations/types';
import { holdsCondition } from '../annotations/when';
import { checkConditionOptions, type ConditionOptions, withReason } from './condition';

export interface Answer extends ConditionResult {
  /** The conditions inside an `anyOf` that said no. */
  readonly refusedBy?: readonly NamedCondition[];
}

/** Asks the conditions of an annotation, each within its own time limit, until one of them says no. */
export type Judge = (conditions: Annotation) => Promise<Answer>;

const NEEDS_JUDGE = Symbol.for('jest-jupiter.needs-judge');

interface JudgedExtension {
  readonly name: string;
  readonly [NEEDS_JUDGE]: true;
  condition(context: Context, judge: Judge): Promise<Answer>;
}

export function needsJudge(extension: object): extension is JudgedExtension {
  return NEEDS_JUDGE in extension;
}

function doesMoreThanDecide(part: Annotation): boolean {
  const { tags, source, fixtures, lock, extensions = [] } = partsOf(part);
  const actsOtherwise = (extension: Extension): boolean =>
    MEMBERS.some((member) => member !== 'condition' && extension[member]);
  return !!(tags ?? source ?? fixtures ?? lock) || extensions.some(actsOtherwise);
}

function checkAlternatives(alternatives: readonly unknown[]): asserts alternatives is readonly Annotation[] {
  if (alternatives.length === 0) throw misuse("anyOf: expected at least one condition, such as enabledOnOs('linux').");
  const bare = alternatives.findIndex((each) => typeof each === 'boolean');
  if (bare >= 0) throw misuse(`anyOf: item ${bare + 1} is a boolean. Pass it to enabledIf(...).`);
  checkAnnotations(ANY_OF, alternatives);
  const other = alternatives.find((each) => !holdsCondition(each));
  if (other) throw misuse(`anyOf: ${other.name} holds no condition. Put it beside anyOf(...) in the list.`);
}

/**
 * Runs where at least one of these conditions would let the test run. They are asked in order, until one does.
 * @example
 * anyOf(enabledIfEnv('DATABASE_URL'), enabledIfCommand('docker', { args: ['info'] }))
 */
export function anyOf(
  ...conditions: Annotation[] | [...conditions: Annotation[], options: ConditionOptions]
): Annotation {
  const last = conditions.at(-1);
  const hasOptions = isRecord(last) && !isAnnotation(last);
  const options: ConditionOptions = hasOptions ? last : {};
  const alternatives = hasOptions ? conditions.slice(0, -1) : [...conditions];
  checkConditionOptions(ANY_OF, options);
  checkAlternatives(alternatives);
  const unapplied = flattenAnnotations(alternatives).find(doesMoreThanDecide);
  const warning =
    unapplied && `anyOf only asks conditions, so the ${unapplied.name} inside it does not apply. Put that beside it.`;

  const extension: JudgedExtension = {
    name: ANY_OF,
    [NEEDS_JUDGE]: true,
    async condition(_, judge) {
      const refusals: Answer[] = [];
      for (const alternative of alternatives) {
        const answer = await judge(alternative);
        if (answer.enabled) return { enabled: true, warning };
        refusals.push(answer);
      }
      const reason = withReason(refusals.map((each) => each.reason).join(', and '), options);
      return { enabled: false, reason, warning, refusedBy: refusals.flatMap(({ refusedBy = [] }) => refusedBy) };
    },
  };
  const extensions = [extension as unknown as Extension];
  return annotation(ANY_OF, { extensions, alternatives, attributes: { reason: options.reason } });
}
