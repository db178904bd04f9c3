import { tagNameProblem } from '../../settings/tags/names';
import { andThen, type Awaitable } from '../../support/async/awaitable';
import { check, checkOptions, checkSwitches } from '../../support/errors/checks';
import { kindOf, misuse } from '../../support/errors/misuse';
import { isModuleReference } from '../../support/text/paths';
import type { CaseData, SourceTiming } from '../annotations/annotation';
import type { TagName } from '../annotations/tag';
import type { Annotation, Context } from '../annotations/types';
import { loadReference } from '../test-file/module-reference';
import type { RowArguments, ValueArguments } from './row';
import { callWhenWanted, isAsyncIterable, sourceAnnotation } from './source';
import { rowReader, type SpreadOption } from './spread';

interface MethodSourceOptions extends SpreadOption {
  /** With no rows, skip the test and say so, rather than fail it. Default: `false`. */
  allowEmpty?: boolean;
  /** The tags that its rows may have. A filter that asks for one of them calls the source to find those rows. */
  rowTags?: readonly TagName[];
}

/** Any value. Naming arrays here keeps array literals mutable when they are inferred as `const`. */
type Data = [] | Data[] | { [key: string]: Data } | NonNullable<unknown> | null | undefined;
type Rows<Item> = Iterable<Item> | AsyncIterable<Item>;

type CaseOf = (item: unknown) => CaseData;

/** Iterators that some source has read. Unlike a list, one gives its rows only once. */
const readOnce = new WeakSet<object>();

const USED_UP =
  'it gave an iterator that has been used up. Pass the function that makes it, as in methodSource(rows), and not rows().';

function* syncCases(rows: Iterable<unknown>, caseOf: CaseOf, isShared: boolean): Iterable<CaseData> {
  let isEmpty = true;
  for (const item of rows) {
    isEmpty = false;
    yield caseOf(item);
  }
  if (isEmpty && isShared) throw new Error(USED_UP);
}

async function* asyncCases(rows: AsyncIterable<unknown>, caseOf: CaseOf, isShared: boolean): AsyncIterable<CaseData> {
  let isEmpty = true;
  for await (const item of rows) {
    isEmpty = false;
    yield caseOf(item);
  }
  if (isEmpty && isShared) throw new Error(USED_UP);
}

function wasReadBefore(rows: object): boolean {
  const wasRead = readOnce.has(rows);
  // A stream has no `next`, and is used up all the same.
  if ('next' in rows || 'pipe' in rows) readOnce.add(rows);
  return wasRead;
}

function casesOf(rows: unknown, caseOf: CaseOf): Rows<CaseData> {
  if (isAsyncIterable(rows)) return asyncCases(rows, caseOf, wasReadBefore(rows));
  if (typeof rows === 'object' && rows !== null && Symbol.iterator in rows)
    return syncCases(rows as Iterable<unknown>, caseOf, wasReadBefore(rows));
  throw new Error(`it gave ${kindOf(rows)}. Return an array, an iterable or an async iterable of rows.`);
}

function readRowTags({ rowTags = [] }: MethodSourceOptions): string[] {
  check(Array.isArray(rowTags), 'methodSource', "rowTags to be a list such as ['slow']", rowTags);
  const problem = rowTags.map(tagNameProblem).find(Boolean);
  if (problem) throw misuse(`methodSource, in rowTags: ${problem}`);
  return rowTags.map((name: string) => name.trim());
}

/**
 * Takes cases from a function, which may be async or a generator. An array row is spread into arguments.
 * @example
 * test('totals', [methodSource(loadOrders)], (order, total) => {});
 */
export function methodSource<const Item extends Data>(
  rows: (context: Context) => Iterable<Item> | AsyncIterable<Item> | PromiseLike<Rows<Item>>,
  options?: MethodSourceOptions & { spread?: true },
): Annotation<RowArguments<Item>>;
/** Takes one argument from each row, even from an array. */
export function methodSource<const Item extends Data>(
  rows: (context: Context) => Iterable<Item> | AsyncIterable<Item> | PromiseLike<Rows<Item>>,
  options: MethodSourceOptions & { spread: false },
): Annotation<ValueArguments<Item>>;
/** Takes cases whose type is not known. */
export function methodSource(
  rows: (context: Context) => Awaitable<Rows<unknown>>,
  options?: MethodSourceOptions,
): Annotation<unknown[]>;
/**
 * Takes cases from a function or list that a module exports. The path is relative to the test file.
 * @example
 * methodSource<[Order, number]>('./orders#samples')
 */
export function methodSource<Item = unknown[]>(
  reference: `${string}#${string}`,
  options?: MethodSourceOptions & { spread?: true },
): Annotation<RowArguments<Item>>;
/** Takes one argument from each row of an export, even from an array. */
export function methodSource<Item = unknown>(
  reference: `${string}#${string}`,
  options: MethodSourceOptions & { spread: false },
): Annotation<ValueArguments<Item>>;
export function methodSource(from: unknown, options: MethodSourceOptions = {}): Annotation {
  const name = 'methodSource';
  check(typeof from === 'function' || isModuleReference(from), name, "a function or './module#export'", from);
  checkOptions(name, options, ['allowEmpty', 'spread', 'rowTags']);
  checkSwitches(name, options, ['spread']);
  const rowsOf = (value: unknown, context: Context, timing: SourceTiming): Awaitable<Rows<CaseData>> =>
    andThen<unknown, Rows<CaseData>>(
      typeof value === 'function' ? callWhenWanted(value as () => unknown, context, timing) : value,
      (rows) => casesOf(rows, rowReader(name, options, context)),
    );
  return sourceAnnotation({
    name,
    allowEmpty: options.allowEmpty,
    rowTags: readRowTags(options),
    rows: (context, timing) =>
      typeof from === 'string'
        ? andThen(loadReference(from, context), ({ value }) => rowsOf(value, context, timing))
        : rowsOf(from, context, timing),
  });
}
