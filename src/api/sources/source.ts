import { types } from 'node:util';
import { andThen, type Awaitable, inTurn } from '../../support/async/awaitable';
import { isDebugging, realTime } from '../../support/async/deadline';
import { annotation, type CaseData, type Source, type SourceTiming } from '../annotations/annotation';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';

export function sourceAnnotation<Args>(source: Source): Annotation<Args> {
  return annotation(source.name, { source });
}

export function listedSource<Args>(name: string, listed: readonly CaseData[]): Annotation<Args> {
  return sourceAnnotation({ name, listed, rows: () => listed });
}

/** For a row that we parsed: if it gave objects, a case or retry that must not share them gets them from `parseAgain`. */
export function parsedCase(data: CaseData, parseAgain: () => readonly unknown[]): CaseData {
  return data.args.some((value) => typeof value === 'object' && value !== null)
    ? { ...data, freshArgs: parseAgain }
    : data;
}

export function tooManyCases(name: string, count: string, limit: number): Error {
  return new Error(`${name} gives ${count} cases, and maxCases is ${limit}. Use fewer, or raise that setting.`);
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof (value as Partial<AsyncIterable<unknown>> | undefined)?.[Symbol.asyncIterator] === 'function';
}

/** Sources side by side are read one after another, so the cases of one that gives no arguments would run with none. */
function checkSameKind(sources: readonly Source[]): void {
  const kind = (['repetitions', 'overrides'] as const).find((each) =>
    sources.some(({ givesOnly }) => givesOnly === each),
  );
  const other = sources.find(({ givesOnly }) => givesOnly !== kind)?.name;
  if (other === undefined) return;
  throw new Error(
    kind === 'repetitions'
      ? `repeated stands beside ${other}, so its runs would get no arguments. To repeat each case, write cartesian(${other}(...), repeated(...)).`
      : `fixtureSource stands beside ${other}, so its cases would get no arguments. To combine them, write cartesian(fixtureSource(...), ${other}(...)).`,
  );
}

/** Calls a function of the user's. An `async` one cannot answer as the file loads, so it waits until it is wanted. */
export function callWhenWanted<T>(
  fn: (context: Context) => T,
  context: Context,
  { wanted }: SourceTiming,
): Awaitable<T> {
  return wanted && types.isAsyncFunction(fn) ? wanted.then(() => fn(context)) : fn(context);
}

/** Reads sources one after another into one list. It is synchronous for as long as they are. */
export function readCases(sources: readonly Source[], context: Context, timing: SourceTiming): Awaitable<CaseData[]> {
  checkSameKind(sources);
  const { maxCases, sourceTimeout } = fileOf(context).settings;
  const start = realTime();
  const cases: CaseData[] = [];

  const read = (source: Source): Awaitable<void> => {
    const before = cases.length;
    // A timer cannot stop a generator that never yields to the event loop.
    const add = (data: CaseData): void => {
      if (cases.push(data) > maxCases) throw tooManyCases(source.name, `more than ${maxCases}`, maxCases);
      if (timing.deadline.elapsedSince(start) > sourceTimeout && !isDebugging()) throw sourceTimedOut(sourceTimeout);
    };
    const finish = (): void => {
      if (cases.length > before || source.allowEmpty) return;
      const fix = source.name === 'methodSource' ? 'If that is fine, pass { allowEmpty: true }.' : 'Add a row.';
      throw new Error(`${source.name} gave no cases. ${fix}`);
    };
    const drain = async (rows: AsyncIterable<CaseData>): Promise<void> => {
      for await (const data of rows) add(data);
    };
    return andThen(source.rows(context, timing), (rows) => {
      if (isAsyncIterable(rows)) return drain(rows).then(finish);
      for (const data of rows) add(data);
      return finish();
    });
  };
  return andThen(inTurn(sources, read), () => cases);
}

export function sourceTimedOut(ms: number): Error {
  return new Error(`it timed out after ${ms} ms. If it needs longer, raise the sourceTimeout setting.`);
}
