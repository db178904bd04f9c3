import { andThen, type Awaitable } from '../../support/async/awaitable';
import { checkOptions, checkText, isRecord } from '../../support/errors/checks';
import { unmocked } from '../../support/loading/unmocked';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, ConditionResult, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';

/** The last argument of every condition. */
export interface ConditionOptions {
  /** Shown before the generated reason. */
  reason?: string;
}

/** What a check found, and how to say it to either twin. */
export interface Finding {
  readonly holds: boolean;
  /** Why the `enabled…` twin skips when it does not hold, or the `disabled…` twin when it does. */
  readonly reason: string;
}

export type Check = (context: Context) => Awaitable<Finding>;

export function withReason(generated: string, { reason }: ConditionOptions): string {
  return reason === undefined ? generated : `${reason} (${generated})`;
}

export function checkConditionOptions(name: string, options: ConditionOptions, others: readonly string[] = []): void {
  checkOptions(name, options, ['reason', ...others]);
  if (options.reason !== undefined) checkText(name, 'reason to be some text', options.reason);
}

/**
 * Makes either twin: one named `enabled…` runs where the check holds, and one named `disabled…` where it does not.
 * `subjects` are what it asks about, by which a pattern can tell it from others of its name.
 */
export function condition(
  name: string,
  check: Check,
  options: ConditionOptions = {},
  subjects?: readonly string[],
): Annotation {
  checkConditionOptions(name, options);
  const runsWhereItHolds = name.startsWith('enabled');
  const { reason: given } = options;
  const verdict = ({ holds, reason }: Finding): ConditionResult =>
    holds === runsWhereItHolds ? { enabled: true } : { enabled: false, reason: withReason(reason, { reason: given }) };
  return builtIn({ name, condition: (context) => andThen(check(context), verdict) }, { reason: given }, subjects);
}

/** Takes the options object, if there is one, off the end of an argument list. */
export function splitOptions<Options extends ConditionOptions>(args: readonly unknown[]): [unknown[], Options] {
  const last = args.at(-1);
  return isRecord(last) ? [args.slice(0, -1), last as Options] : [[...args], {} as Options];
}

/** `needs linux or mac; this is windows`, or `disabled on windows`. */
export function hostFinding(holds: boolean, wanted: string, actual: string): Finding {
  if (!holds) return { holds, reason: `needs ${wanted}; this is ${actual}` };
  return { holds, reason: wanted === actual ? `disabled on ${wanted}` : `disabled on ${wanted}; this is ${actual}` };
}

/** Asks the outside world once for every test that has the same question. */
export function shareProbe<T>(context: Context, question: string, ask: () => Awaitable<T>): Awaitable<T> {
  const { probes } = fileOf(context);
  if (!probes.has(question)) probes.set(question, unmocked(ask));
  return probes.get(question) as Awaitable<T>;
}
