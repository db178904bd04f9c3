import type { CaseData } from '../annotations/annotation';
import type { Annotation, Context } from '../annotations/types';
import { andThen, type Awaitable } from '../async/awaitable';
import { check, checkOptions } from '../errors/checks';
import { kindOf } from '../errors/misuse';
import { isModuleReference, loadReference } from '../file/module-reference';
import { caseOfRow, type RowArguments } from './row';
import { isAsyncIterable, sourceAnnotation } from './source';

interface MethodSourceOptions {
  /** With no rows, skip the test and say so, rather than fail it. Default: `false`. */
  allowEmpty?: boolean;
}

/** Any value. Naming arrays here keeps array literals mutable when they are inferred as `const`. */
type Data = [] | Data[] | { [key: string]: Data } | NonNullable<unknown> | null | undefined;
type Rows<Item> = Iterable<Item> | AsyncIterable<Item>;

function* syncCases(rows: Iterable<unknown>): Iterable<CaseData> {
  for (const item of rows) yield caseOfRow(item);
}

async function* asyncCases(rows: AsyncIterable<unknown>): AsyncIterable<CaseData> {
  for await (const item of rows) yield caseOfRow(item);
}

function casesOf(rows: unknown): Rows<CaseData> {
  if (isAsyncIterable(rows)) return asyncCases(rows);
  if (typeof rows === 'object' && rows !== null && Symbol.iterator in rows) return syncCases(rows as Iterable<unknown>);
  throw new Error(`it gave ${kindOf(rows)}. Return an array, an iterable or an async iterable of rows.`);
}

/**
 * Takes cases from a function, which may be async or a generator. An array row is spread into arguments.
 * @example
 * test('totals', [methodSource(loadOrders)], (order, total) => {});
 */
export function methodSource<const Item extends Data>(
  rows: (context: Context) => Iterable<Item> | AsyncIterable<Item> | PromiseLike<Rows<Item>>,
  options?: MethodSourceOptions,
): Annotation<RowArguments<Item>>;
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
  options?: MethodSourceOptions,
): Annotation<RowArguments<Item>>;
export function methodSource(from: unknown, options: MethodSourceOptions = {}): Annotation {
  const name = 'methodSource';
  check(typeof from === 'function' || isModuleReference(from), name, "a function or './module#export'", from);
  checkOptions(name, options, ['allowEmpty']);
  const rowsOf = (value: unknown, context: Context): Awaitable<Rows<CaseData>> =>
    andThen<unknown, Rows<CaseData>>(typeof value === 'function' ? value(context) : value, casesOf);
  return sourceAnnotation({
    name,
    allowEmpty: options.allowEmpty,
    rows: (context) =>
      typeof from === 'string'
        ? andThen(loadReference(from, context), ({ value }) => rowsOf(value, context))
        : rowsOf(from, context),
  });
}
