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
