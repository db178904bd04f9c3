import type { Annotation } from './types';

type Known<T, Otherwise> = unknown extends T ? Otherwise : T;

/** The rows of every source in a list, as a union of tuples. `never` when it has no source. */
export type ArgsOf<A> = A extends Annotation<infer Args> ? Known<Args, never> : never;

/** The injected values of a list, in the order written. */
export type InjectedOf<List> = List extends readonly [Annotation<unknown, infer Injected>, ...infer Rest]
  ? [...Extract<Known<Injected, []>, readonly unknown[]>, ...InjectedOf<Rest>]
  : [];

type At<Rows, Position> = Rows extends unknown ? (Position extends keyof Rows ? Rows[Position] : never) : never;

// A function that ignores trailing arguments does not fit a union of tuples, so each position becomes a union.
type ByPosition<Row, Rows = Row> = Row extends readonly unknown[]
  ? number extends Row['length']
    ? [...Row]
    : { -readonly [Position in keyof Row]: At<Rows, Position> }
  : never;

/** What a list's sources pass to a function. */
export type SourceArguments<List extends readonly unknown[]> = [ArgsOf<List[number]>] extends [never]
  ? []
  : Extract<ByPosition<ArgsOf<List[number]>>, unknown[]>;
