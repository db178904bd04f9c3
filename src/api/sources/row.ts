import { checkText } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { type CaseData, checkAnnotations } from '../annotations/annotation';
import { checkNoSource } from '../annotations/placement';
import type { Annotation, ListItem } from '../annotations/types';

declare const HOLDS: unique symbol;

/** One case's arguments, with a title and annotations of its own. See `row`. */
export interface Row<Args extends readonly unknown[] = readonly unknown[]> {
  /** Returns the row with this title, which is used exactly as written. */
  named(title: string): Row<Args>;
  /** Returns the row with tags, conditions, extensions or metadata that apply to it alone. */
  with(...annotations: ListItem[]): Row<Args>;
  readonly [HOLDS]: { readonly args: Args };
}

/** An argument with a label for titles. See `named`. */
export interface Named<Value = unknown> {
  readonly [HOLDS]: { readonly value: Value };
}

type Unwrapped<Value> = Value extends Named<infer Inner> ? Inner : Value;
type EachUnwrapped<Values> = { -readonly [Position in keyof Values]: Unwrapped<Values[Position]> };

/** The arguments that a value gives when it is never spread. */
export type ValueArguments<Value> = [Value] extends [Exclude<Value, Row>]
  ? [Unwrapped<Value>]
  : Value extends Row<infer Args>
    ? EachUnwrapped<Args>
    : [Unwrapped<Value>];

/** The arguments that a row gives: an array is spread, and anything else is one argument. */
export type RowArguments<Item> = [Item] extends [Exclude<Item, readonly unknown[]>]
  ? ValueArguments<Item>
  : Item extends readonly unknown[]
    ? EachUnwrapped<Item>
    : ValueArguments<Item>;

const ROW = Symbol.for('jest-jupiter.row');
const LABEL = Symbol.for('jest-jupiter.label');

interface Labelled {
  readonly [LABEL]: string;
  readonly value: unknown;
}

function hasMark(value: unknown, mark: symbol): boolean {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, mark);
}

function isLabelled(value: unknown): value is Labelled {
  return hasMark(value, LABEL);
}

export function isRow(value: unknown): boolean {
  return hasMark(value, ROW);
}

export function caseOfArguments(values: readonly unknown[]): CaseData {
  if (values.some(isRow))
    throw misuse('row(...) is a whole case, and cannot be one of its arguments. Take it out of the array.');
  // Copied, since a generator may fill the same array again.
  if (!values.some(isLabelled)) return { args: [...values] };
  return {
    args: values.map((value) => (isLabelled(value) ? value.value : value)),
    shown: values.map((value) => (isLabelled(value) ? value[LABEL] : value)),
  };
}

export function caseOfValue(value: unknown): CaseData {
  return isRow(value) ? (value as { [ROW]: CaseData })[ROW] : caseOfArguments([value]);
}

function rowOf<Args extends readonly unknown[]>(data: CaseData): Row<Args> {
  return Object.freeze({
    [ROW]: data,
    named(title: string): Row<Args> {
      checkText('row(...).named', 'a title', title);
      return rowOf({ ...data, title });
    },
    with(...annotations: Annotation[]): Row<Args> {
      checkAnnotations('row(...).with', annotations);
      checkNoSource('row(...).with', annotations);
      return rowOf({ ...data, annotations: [...(data.annotations ?? []), ...annotations] });
    },
  }) as unknown as Row<Args>;
}

/**
 * One case of `methodSource` or `valueSource`, which can have its own title and annotations.
 * @example
 * row('', 0).named('empty input').with(tag('edge'))
 */
export function row<Args extends unknown[]>(...args: Args): Row<Args> {
  return rowOf(caseOfArguments(args));
}

/** Shows `label` in the title in place of one argument. The test gets `value`. */
export function named<Value>(label: string, value: Value): Named<Value> {
  checkText('named', 'a label', label);
  return Object.freeze({ [LABEL]: label, value }) as unknown as Named<Value>;
}
