import { oneLine } from '../text/lines';
import { splitPattern } from './pattern';
import { formatValue } from './value';

/** Which run of a `repeated` test this is. */
export interface Repetition {
  /** Counted from 1. */
  readonly current: number;
  /** How many there are in all. */
  readonly total: number;
}

interface TitleFacts {
  readonly displayName: string;
  readonly index: number;
  readonly values: readonly unknown[];
  readonly names: readonly (string | undefined)[] | undefined;
  readonly repetition: Repetition | undefined;
}

function withName(value: unknown, name: string | undefined): string {
  return name ? `${oneLine(name)} = ${formatValue(value)}` : formatValue(value);
}

function fill(placeholder: string, { displayName, index, values, names, repetition }: TitleFacts): string {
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
      return String(placeholder === 'currentRepetition' ? repetition.current : repetition.total);
    default:
      return Number(placeholder) < values.length ? formatValue(values[Number(placeholder)]) : `{${placeholder}}`;
  }
}

/** Values are put in once and never read as patterns themselves. */
export function compileTitle(pattern: string): (facts: TitleFacts) => string {
  const pieces = splitPattern(oneLine(pattern.trim()));
  return (facts) =>
    pieces
      .map((piece, position) => (position % 2 === 1 ? fill(piece, facts) : piece))
      .join('')
      .trim() || `[${facts.index}]`;
}
