import { splitPattern } from '../../../settings/title-pattern';
import { oneLine } from '../../../support/text/lines';
import type { ValueFormat } from './value';

/** Stands for a number that changes when rows are added. No title holds it, as control characters are spelled out. */
export const ANY_NUMBER = '\0';

/** Which run of a `repeated` test this is. */
export interface Repetition {
  /** Counted from 1. */
  readonly current: number;
  /** How many there are in all. */
  readonly total: number;
}

interface TitleFacts {
  readonly displayName: string;
  readonly index: number | typeof ANY_NUMBER;
  readonly values: readonly unknown[];
  readonly names: readonly (string | undefined)[] | undefined;
  readonly repetition: Repetition | undefined;
}

function fill(
  placeholder: string,
  { displayName, index, values, names, repetition }: TitleFacts,
  formatValue: ValueFormat,
): string {
  const withName = (value: unknown, name: string | undefined): string =>
    name ? `${oneLine(name)} = ${formatValue(value)}` : formatValue(value);
  switch (placeholder) {
    case 'index':
      return String(index);
    case 'displayName':
      return oneLine(displayName);
    case 'arguments':
      return values.map(formatValue).join(', ');
    case 'argumentsWithNames':
      return values.map((value, position) => withName(value, names?.[position])).join(', ');
    case 'currentRepetition':
    case 'totalRepetitions':
      if (!repetition) throw new Error(`caseTitle: {${placeholder}} needs repeated(). Use {index} with other sources.`);
      if (placeholder === 'currentRepetition') return String(repetition.current);
      return index === ANY_NUMBER ? index : String(repetition.total);
    default:
      return Number(placeholder) < values.length ? formatValue(values[Number(placeholder)]) : `{${placeholder}}`;
  }
}

/** Values are put in once and never read as patterns themselves. */
export function compileTitle(pattern: string, formatValue: ValueFormat): (facts: TitleFacts) => string {
  const pieces = splitPattern(oneLine(pattern.trim()));
  return (facts) =>
    pieces
      .map((piece, position) => (position % 2 === 1 ? fill(piece, facts, formatValue) : piece))
      .join('')
      .trim() || `[${facts.index}]`;
}
