import { messageOf } from '../../../support/errors/misuse';
import { suggest } from '../../../support/errors/suggest';
import type { Realm } from '../../../support/system/realm';
import { digitLoss } from '../../../support/text/digits';
import { ISO_DATE_HINT, parseIsoDate } from '../../../support/text/iso-date';
import { misreadings } from '../../../support/text/json';
import type { CsvType, TypeName } from './options';

/** Which mark the numbers of a table use for decimals. Only a semicolon file can be `unsure`, or use commas. */
type DecimalMark = 'point' | 'comma' | 'unsure';

export interface Conversion {
  readonly realm: Realm;
  readonly decimalMark: DecimalMark;
  /** Told of a cell that is read, but not quite as written. */
  onMisreading(problem: string): void;
}

const WHOLE = /^([+-]?)(\d+(?:_\d+)*|0x[\da-f]+(?:_[\da-f]+)*)$/i;
const DECIMAL = /^[+-]?(?:(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:e[+-]?\d+)?|Infinity|NaN)$/i;
/** Reads as a fraction in some countries and as thousands in others. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Judges by the numbers that can be read only one way. */
export function decimalMarkOf(numbers: readonly string[]): DecimalMark {
  const clear = numbers.filter((text) => !GROUPED.test(text));
  if (clear.some((text) => text.includes(','))) return 'comma';
  return clear.some((text) => text.includes('.')) ? 'point' : 'unsure';
}

function toBigInt(text: string): bigint {
  const [, sign, digits] = WHOLE.exec(text) ?? [];
  if (!digits) throw new Error('is not a whole number. Write digits alone, with no decimal or thousands separator.');
  return BigInt(digits.replaceAll('_', '')) * (sign === '-' ? -1n : 1n);
}

function toInt(text: string): number {
  const value = Number(toBigInt(text));
  if (!Number.isSafeInteger(value)) throw new Error("is too large for an int. Use the type 'bigint'.");
  return value;
}

function toNumber(text: string, { decimalMark, onMisreading }: Conversion): number {
  if (decimalMark !== 'point' && text.includes('.') && GROUPED.test(text)) {
    const readings = `${text.replace('.', ',')} for a fraction or ${text.replace('.', '')} for thousands`;
    throw new Error(`is ambiguous in a semicolon file. Write ${readings}.`);
  }
  const plain = decimalMark === 'point' ? text : text.replace(',', '.');
  const digits = plain.replaceAll('_', '');
  const value = Number(digits);
  if (!DECIMAL.test(plain) || (Number.isNaN(value) && plain !== 'NaN')) {
    throw new Error(
      `is not a number. Write it as ${decimalMark === 'comma' ? '1234,5' : '1234.5'}, with nothing else.`,
    );
  }
  const loss = digitLoss(digits);
  const problem = `would lose digits, and be read as ${value}. Use the type 'bigint' or 'string', or Number to round it.`;
  if (loss === 'value') throw new Error(problem);
  if (loss) onMisreading(`${text} ${problem}`);
  return value;
}

function toBoolean(text: string): boolean {
  if (!/^(?:true|false)$/i.test(text)) throw new Error('is not a boolean. Write true or false.');
  return text.toLowerCase() === 'true';
}

function toDate(text: string, { realm }: Conversion): Date {
  const ms = parseIsoDate(text);
  if (ms !== undefined) return new realm.Date(ms);
  const isLocal = /^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}\b/.test(text);
  const problem = isLocal ? 'is ambiguous: the day or the month may come first' : 'is not a date';
  throw new Error(`${problem}. Give ${ISO_DATE_HINT}.`);
}

function toUrl(text: string, { realm }: Conversion): URL {
  if (!URL.canParse(text)) throw new Error('is not a URL. Write it in full, with its scheme.');
  return new realm.URL(text);
}

function calling(convert: (text: string) => unknown, text: string): unknown {
  try {
    return convert(text);
  } catch (error) {
    throw new Error(`did not convert: ${messageOf(error)}`);
  }
}

function toJson(text: string, { realm, onMisreading }: Conversion): unknown {
  const value = calling(realm.JSON.parse, text);
  for (const { kind, message } of misreadings(text)) {
    const problem = `${message}. ${kind === 'key' ? 'Remove one.' : 'Write it as a string, or use the type JSON.parse.'}`;
    if (kind === 'value') throw new Error(`is misread: ${problem}`);
    onMisreading(problem);
  }
  return value;
}

const CONVERTERS: Readonly<Record<Exclude<TypeName, 'string'>, (text: string, conversion: Conversion) => unknown>> = {
  int: toInt,
  number: toNumber,
  bigint: toBigInt,
  boolean: toBoolean,
  date: toDate,
  url: toUrl,
  json: toJson,
};

/** Converts one cell. What it throws reads on from the cell's value. */
export function convertCell(cell: string | null, type: CsvType, conversion: Conversion): unknown {
  if (typeof type === 'function') return calling(type, cell ?? '');
  if (typeof type !== 'string') {
    if (cell !== null && type.includes(cell)) return cell;
    throw new Error(`is not allowed. ${suggest(cell ?? '', type)}`);
  }
  const isOptional = type.endsWith('?');
  const name = (isOptional ? type.slice(0, -1) : type) as TypeName;
  // Some tools quote every cell, the empty ones too.
  if (isOptional && (cell === null || (cell === '' && name !== 'string'))) return null;
  if (cell === null) throw new Error(`has no ${name}. Fill it in, or use the type '${name}?'.`);
  return name === 'string' ? cell : CONVERTERS[name](cell.trim(), conversion);
}
