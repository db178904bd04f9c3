import { oneLine } from '../../../support/text/lines';
import { findField, missingField, type NamedValues } from './fields';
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

interface TitleFacts extends NamedValues {
  readonly displayName: string;
  readonly index: number | typeof ANY_NUMBER;
  readonly repetition: Repetition | undefined;
}

function fillByName(name: string, facts: TitleFacts, formatValue: ValueFormat): string {
  const field = findField(name, facts);
  if (field) return formatValue(field.value);
  // Anything but a word, as in `{a: 1}`, is text unless the case has a field of that very name.
  if (/^\w+$/.test(name)) throw missingField(name, facts);
  return `{${name}}`;
}

function fill(placeholder: string, facts: TitleFacts, formatValue: ValueFormat): string {
  const { displayName, index, values, names, repetition } = facts;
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
      if (!/^\d+$/.test(placeholder)) return fillByName(placeholder, facts, formatValue);
      return Number(placeholder) < values.length ? formatValue(values[Number(placeholder)]) : `{${placeholder}}`;
  }
}

/** Values are put in once and never read as patterns themselves. */
export function compileTitle(pattern: string, formatValue: ValueFormat): (facts: TitleFacts) => string {
  const pieces = oneLine(pattern.trim()).split(/\{([^{}]+)\}/);
  return (facts) =>
    pieces
      .map((piece, position) => (position % 2 === 1 ? fill(piece, facts, formatValue) : piece))
      .join('')
      .trim() || `[${facts.index}]`;
}
