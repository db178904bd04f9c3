import type { InjectedOf, SourceArguments } from '../annotations/inference';
import type { ListItem } from '../annotations/types';

/** A function or class stands for its name, as in Jest. */
type Name = string | number | { readonly name: string };
/** It fits `jest.DoneCallback`, so that a test compiles with our `test` as it did with Jest's. */
interface Callback<Advice> {
  (reason?: unknown): void;
  /** Never set. The compiler prints it in each error about this type. */
  readonly advice?: Advice;
  /** @deprecated Jest has no such function any more. Pass the error to `done`. */
  fail(reason?: string | { message: string }): void;
}
type ForgottenInject = 'This parameter gets done. For a fixture, add inject(fixture) to the list of annotations.';
type Returned = void | undefined | PromiseLike<unknown> | Generator<unknown, unknown, never>;
export type List = readonly ListItem[];

/** Rows of unknown length leave no position for what comes after them. */
type Then<First extends readonly unknown[], Rest extends readonly unknown[]> = number extends First['length']
  ? Rest extends readonly [] | readonly [Callback<ForgottenInject>]
    ? First
    : unknown[]
  : [...First, ...Rest];

export type TestArguments<Row extends readonly unknown[], Annotations extends List> = Extract<
  Then<[...Row, ...SourceArguments<Annotations>], [...InjectedOf<Annotations>, done: Callback<ForgottenInject>]>,
  unknown[]
>;

type Body<Row extends readonly unknown[], Annotations extends List> = (
  ...args: TestArguments<Row, Annotations>
) => Returned;

/** No two signatures take as many arguments, or the compiler would answer a wrong parameter with the errors of both. */
interface DeclareTest<Row extends readonly unknown[] = []> {
  (name: Name, fn: Body<Row, []>): void;
  <const Annotations extends List>(
    name: Name,
    annotationsOrFn: Annotations | Body<Row, []>,
    fnOrTimeout: ((...args: TestArguments<Row, Annotations>) => Returned) | number | undefined,
    timeout?: number,
  ): void;
}

/** Names from Vitest and Playwright. A call of one is a type error that says what to write. */
interface Habits {
  /** @deprecated Write `test(name, [disabledIf(!!condition)], fn)`. */
  readonly skipIf: Instead<'Write test(name, [disabledIf(!!condition)], fn)'>;
  /** @deprecated Write `test(name, [enabledIf(!!condition)], fn)`. */
  readonly runIf: Instead<'Write test(name, [enabledIf(!!condition)], fn)'>;
  /** @deprecated Write `test(name, [valueSource(...rows)], fn)`. */
  readonly for: Instead<'Write test(name, [valueSource(...rows)], fn)'>;
  /** @deprecated Define each with `fixture`, and write `test(name, [inject(...fixtures)], fn)`. */
  readonly extend: Instead<'Use fixture({ name, setup }), and write test(name, [inject(...fixtures)], fn)'>;
}

type Instead<Advice> = (this: Advice, ...args: unknown[]) => (...args: unknown[]) => void;

interface DeclareBlock<Row extends readonly unknown[] = []> {
  (name: Name, fn: (...args: Row) => void): void;
  <const Annotations extends List>(
    name: Name,
    annotations: Annotations,
    fn: (...args: [...Row, ...SourceArguments<Annotations>]) => void,
  ): void;
}

type Declare<Kind, Row extends readonly unknown[]> = Kind extends 'test' ? DeclareTest<Row> : DeclareBlock<Row>;

interface Each<Kind> {
  <Row extends readonly [unknown, ...unknown[]]>(table: readonly Row[]): Declare<Kind, [...Row]>;
  <Row extends readonly unknown[]>(table: readonly Row[]): Declare<Kind, Row>;
  <Values extends unknown[]>(
    strings: TemplateStringsArray,
    ...values: Values
  ): Declare<Kind, [Record<string, Values[number]>]>;
  <Row extends object>(strings: TemplateStringsArray, ...values: unknown[]): Declare<Kind, [Row]>;
  <Value>(table: readonly Value[]): Declare<Kind, [Value]>;
}

interface TestVariant extends DeclareTest {
  /** Jest's `.each`. The list of annotations follows the title, and applies to every row. */
  readonly each: Each<'test'>;
}

interface FailableTest extends TestVariant {
  /** Passes when the function fails, and fails when it passes. */
  readonly failing: TestVariant;
}

interface FocusableTest extends FailableTest {
  /** Runs only this test in the file. Its conditions still apply. */
  readonly only: FailableTest;
  /** Skips the test. `disabled(reason)` also says why. */
  readonly skip: FailableTest;
}

/** Jest's `test`, with an optional list of annotations after the name. */
export interface Test extends FocusableTest, Habits {
  /** Runs alongside the other concurrent tests. */
  readonly concurrent: FocusableTest;
  /** Notes a test that is yet to be written. */
  readonly todo: (name: string, annotations?: List) => void;
}

interface BlockVariant extends DeclareBlock {
  /** Jest's `.each`. The list of annotations follows the title, and applies to every row. */
  readonly each: Each<'describe'>;
}

/** Jest's `describe`, with an optional list of annotations after the name. */
export interface Describe extends BlockVariant, Omit<Habits, 'extend'> {
  /** Runs only this block in the file. */
  readonly only: BlockVariant;
  /** Skips the block. */
  readonly skip: BlockVariant;
}
