/** Reads yes, no, true or false in any case. */
export function parseYesNo(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (word === 'yes' || word === 'true') return true;
  return word === 'no' || word === 'false' ? false : undefined;
}

/** Whether a variable's value is blank, 0, false, no or off, in any case. */
export function isSwitchedOff(value: string): boolean {
  return /^(?:|0|false|no|off)$/i.test(value.trim());
}
