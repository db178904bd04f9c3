/** `value`: the number that is read is another whole number, or none. `fraction`: only late decimals are rounded. */
export type DigitLoss = 'value' | 'fraction';

/** A double holds any 15 digits. */
const MAY_LOSE = /^[+-]?[\d.]{16}|e[+-]?\d{3}/i;
const MOST_DIGITS = 100;

function significantDigits(text: string): string {
  const digits = text.replace(/e.*|\D/gi, '').replace(/^0+/, '');
  return digits.slice(0, digits.search(/[1-9]0*$/) + 1);
}

/** What reading `text`, a decimal number, as a JavaScript number would lose. */
export function digitLoss(text: string): DigitLoss | undefined {
  if (!MAY_LOSE.test(text)) return undefined;
  const value = Math.abs(Number(text));
  const digits = significantDigits(text);
  if (digits === '') return undefined;
  if (value === 0 || value === Infinity) return 'value';
  // A program may have written the shortest digits that give this double, or its exact ones to some length.
  const readings = [String(value), value.toPrecision(Math.min(digits.length, MOST_DIGITS))];
  if (readings.some((reading) => significantDigits(reading) === digits)) return undefined;
  return value > Number.MAX_SAFE_INTEGER ? 'value' : 'fraction';
}
