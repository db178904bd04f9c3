import type { CaseData } from '../annotations/annotation';
import type { Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';
import { caseOfArguments, caseOfValue, isRow } from './row';

export interface SpreadOption {
  /** With `false`, an array row is one argument. Default: it is spread into arguments. */
  spread?: boolean;
}

/** Returns the function that makes a case of each row of one source. `origin` is how a notice names the source. */
export function rowReader(origin: string, { spread }: SpreadOption, context: Context): (item: unknown) => CaseData {
  if (spread === false) return caseOfValue;
  const kinds = new Set<boolean>();
  return (item) => {
    const isArray = Array.isArray(item);
    // test.each passes an array whole when its table has other values too, so such a table may be meant either way.
    if (spread === undefined && kinds.size < 2 && !isRow(item) && kinds.add(isArray).size === 2) {
      fileOf(context).warn(
        `"${context.fullName}": ${origin} has arrays among other rows, and each array is spread into arguments. ` +
          'Pass { spread: false } to get an array as one argument, or { spread: true } if this is meant.',
      );
    }
    return isArray ? caseOfArguments(item) : caseOfValue(item);
  };
}
