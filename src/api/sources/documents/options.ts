import { check, checkOptions, checkSwitches, checkText } from '../../../support/errors/checks';
import type { SpreadOption } from '../spread';

/** The options of `jsonFileSource` and `yamlFileSource`. */
export interface DocumentOptions extends SpreadOption {
  /** The key that the rows are under, or a JSON Pointer such as `/suite/0/cases`. Default: the file is the list. */
  at?: string;
  /** With `true`, a number that would lose digits is read as `JSON.parse` reads it. Default: it is an error. */
  roundNumbers?: boolean;
}

export function checkDocumentSource(name: string, path: string, options: DocumentOptions): void {
  const switches = ['spread', 'roundNumbers'];
  checkText(name, 'the path of a file', path);
  checkOptions(name, options, ['at', ...switches]);
  checkSwitches(name, options, switches);
  const { at = '' } = options;
  check(typeof at === 'string', name, "at to be a key such as 'tests', or a pointer such as '/suite/0/cases'", at);
  check(!/^\/.*~(?![01])/s.test(at), name, 'each ~ in a pointer to be written ~0', at);
}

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
