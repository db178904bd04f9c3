import { andThen, inTurn } from '../../support/async/awaitable';
import { misuse } from '../../support/errors/misuse';
import {
  annotation,
  type CaseData,
  checkAnnotations,
  flattenAnnotations,
  partsOf,
  type Source,
} from '../annotations/annotation';
import type { ArgsOf } from '../annotations/inference';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';
import { readCases, tooManyCases } from './source';

type Product<List> = List extends readonly [infer First, ...infer Rest]
  ? [...Extract<ArgsOf<First>, readonly unknown[]>, ...Product<Rest>]
  : List extends readonly []
    ? []
    : unknown[];

function combine(parts: readonly CaseData[]): CaseData {
  const shownOf = (part: CaseData): readonly unknown[] =>
    part.title === undefined ? (part.shown ?? part.args) : [part.title];
  return {
    args: parts.flatMap((part) => part.args),
    ...(parts.some(({ freshArgs }) => freshArgs) && {
      freshArgs: (): unknown[] => parts.flatMap(({ freshArgs, args }) => freshArgs?.() ?? args),
      sharesArgs: true,
    }),
    shown: parts.flatMap(shownOf),
    names: parts.flatMap((part) => shownOf(part).map((_, position) => part.names?.[position])),
    annotations: parts.flatMap((part) => part.annotations ?? []),
    repetition: parts.find((part) => part.repetition)?.repetition,
    origin: parts.flatMap((part) => part.origin ?? []).join(' and ') || undefined,
    error: parts.find((part) => part.error)?.error,
  };
}

function* combinations(factors: readonly CaseData[][], chosen: readonly CaseData[]): Iterable<CaseData> {
  const factor = factors[chosen.length];
  if (!factor) yield combine(chosen);
  else for (const data of factor) yield* combinations(factors, [...chosen, data]);
}

function product(factors: readonly CaseData[][], context: Context): Iterable<CaseData> {
  const { maxCases } = fileOf(context).settings;
  const size = factors.reduce((total, factor) => total * factor.length, 1);
  if (size > maxCases) throw tooManyCases('cartesian', `${factors.map(({ length }) => length).join(' × ')}`, maxCases);
  return size === 0 ? [] : combinations(factors, []);
}

function sourcesIn(factor: Annotation, position: number): Source[] {
  const inside = flattenAnnotations([factor]).map(partsOf);
  const sources = inside.flatMap(({ source }) => source ?? []);
  const fix = 'Put it beside cartesian(...) in the list.';
  if (sources.length === 0) throw misuse(`cartesian: item ${position + 1}, ${factor.name}, is not a source. ${fix}`);
  if (inside.some(({ guard }) => guard)) throw misuse(`cartesian: item ${position + 1} holds a when(...). ${fix}`);
  return sources;
}

/** What a composed factor holds besides its sources still applies to the test. */
function withoutSources(value: Annotation): Annotation {
  const parts = partsOf(value);
  return annotation(value.name, { ...parts, source: undefined, children: parts.children?.map(withoutSources) });
}

/**
 * One case for every combination of the sources' rows. The last source varies fastest.
 * @example
 * test('renders', [cartesian(valueSource('en', 'de'), rangeSource(0, 3))], (locale, count) => {});
 */
export function cartesian<const List extends readonly Annotation[]>(...sources: List): Annotation<Product<List>> {
  if (sources.length === 0) throw misuse('cartesian: expected at least one source.');
  checkAnnotations('cartesian', sources);
  const factors = sources.map(sourcesIn);
  const kinds = factors.flat().map(({ givesOnly }) => givesOnly);
  const source: Source = {
    name: 'cartesian',
    allowEmpty: factors.flat().some(({ allowEmpty }) => allowEmpty),
    givesOnly: kinds.includes(undefined) ? undefined : kinds.includes('overrides') ? 'overrides' : 'repetitions',
    listed: factors.flat().flatMap(({ listed = [] }) => listed),
    rowTags: factors.flat().flatMap(({ rowTags = [] }) => rowTags),
    rows: (context, timing) =>
      andThen(
        inTurn(factors, (factor) => readCases(factor, context, timing)),
        (cases) => product(cases, context),
      ),
  };
  return annotation('cartesian', { source, children: sources.map(withoutSources) });
}
