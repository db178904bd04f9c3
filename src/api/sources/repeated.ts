import { andThen, type Awaitable } from '../../support/async/awaitable';
import { abortError } from '../../support/errors/abort';
import { checkOptions, checkWhole } from '../../support/errors/checks';
import { counted } from '../../support/text/lines';
import type { CaseData } from '../annotations/annotation';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context } from '../annotations/types';
import { callWhenWanted, sourceAnnotation } from './source';

interface RepeatedOptions {
  /** After this many repetitions have failed, the rest are skipped. */
  failureThreshold?: number;
}

/** Counts the failed repetitions of one test or block. */
function stopAfter(threshold: number): Annotation {
  const failed = new Set<Context>();
  const repetitionOf = (context: Context): Context =>
    context.repetition || !context.parent ? context : repetitionOf(context.parent);
  const stop = (context: Context): void => {
    if (failed.size < threshold || failed.has(repetitionOf(context))) return;
    throw abortError(`the failure threshold was reached: ${counted(failed.size, 'repetition')} failed`, Error);
  };
  return builtIn({
    name: 'failureThreshold',
    beforeAll: stop,
    beforeEach: stop,
    onResult: ({ outcome }, context) => outcome === 'failed' && failed.add(repetitionOf(context)),
  });
}

function* repetitions(total: number, threshold: number | undefined): Iterable<CaseData> {
  checkWhole('repeated', 'the count', total, 1);
  const annotations = threshold === undefined ? undefined : [stopAfter(threshold)];
  for (let current = 1; current <= total; current += 1) yield { args: [], repetition: { current, total }, annotations };
}

/**
 * Runs a test several times, titled `repetition 1 of 3`. `currentTest().repetition` says which run it is.
 * @example
 * test('has no race', [repeated(100, { failureThreshold: 1 })], async () => {});
 */
export function repeated(
  count: number | ((context: Context) => Awaitable<number>),
  options: RepeatedOptions = {},
): Annotation<[]> {
  const name = 'repeated';
  checkOptions(name, options, ['failureThreshold']);
  const { failureThreshold } = options;
  if (typeof count !== 'function') checkWhole(name, 'the count', count, 1);
  if (failureThreshold !== undefined) checkWhole(name, 'failureThreshold', failureThreshold, 1);
  return sourceAnnotation({
    name,
    givesOnly: 'repetitions',
    rows: (context, timing) =>
      andThen(typeof count === 'function' ? callWhenWanted(count, context, timing) : count, (total) =>
        repetitions(total as number, failureThreshold),
      ),
  });
}
