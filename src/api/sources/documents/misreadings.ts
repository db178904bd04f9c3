import type { DocumentOptions } from './options';

/** `value` and `fraction` are a number's lost digits. */
type Kind = 'value' | 'fraction' | 'key' | 'zero';

/** Says that something is read as other than what is written. `problem` starts with the place. */
export type Misread = (kind: Kind, problem: () => string) => void;

const NUMBER_FIX = 'Write it as a string, or pass { roundNumbers: true }.';
const FIXES: Readonly<Record<Kind, string>> = {
  value: NUMBER_FIX,
  fraction: NUMBER_FIX,
  key: 'Remove one.',
  zero: 'Put it in quotes to keep the zero, or remove the zero.',
};

/** Another number than the written one is an error. Of the other kinds, one notice each is enough for a file. */
export function misreadReporter({ roundNumbers }: DocumentOptions, warn: (message: string) => void): Misread {
  const settled = new Set<Kind>(roundNumbers ? ['value', 'fraction'] : []);
  return (kind, problem) => {
    if (settled.has(kind)) return;
    const message = `${problem()}. ${FIXES[kind]}`;
    if (kind === 'value') throw new Error(message);
    settled.add(kind);
    warn(message);
  };
}
