import { blankPatternProblem } from '../../../settings/title-pattern';
import { checkText } from '../../../support/errors/checks';
import { kindOf, misuse } from '../../../support/errors/misuse';
import { oneLine } from '../../../support/text/lines';
import { annotation, type CaseData } from '../../annotations/annotation';
import type { Annotation, Context } from '../../annotations/types';
import { fileOf } from '../../test-file/test-file';
import { MissingField } from './fields';
import { ANY_NUMBER, compileTitle } from './title';
import { valueFormat } from './value';

const REPEATED_PATTERN = 'repetition {currentRepetition} of {totalRepetitions}';

/**
 * Titles each case. A pattern can hold `{index}`, `{0}`…, `{arguments}`, `{argumentsWithNames}` and `{displayName}`,
 * and with `repeated`, `{currentRepetition}` and `{totalRepetitions}`. Any other name is a named argument, or a field of
 * the only argument. A function gets the case's arguments.
 * @example
 * caseTitle('{sku} costs {price}')
 */
export function caseTitle<Args extends unknown[]>(title: string | ((...args: Args) => string)): Annotation {
  const problem = typeof title === 'function' ? undefined : blankPatternProblem(title);
  if (problem) throw misuse(`caseTitle: ${problem}`);
  return annotation('caseTitle', { attributes: { title } });
}

/** Names the arguments for titles, which then read `[1] net = 100, gross = 119`. */
export function argumentNames(...names: string[]): Annotation {
  for (const name of names.length > 0 ? names : [undefined]) checkText('argumentNames', 'a name', name);
  return annotation('argumentNames', { attributes: { names } });
}

type Title = string | ((...args: readonly unknown[]) => unknown);

function titleFrom(make: Exclude<Title, string>, { args }: CaseData): string {
  const title = make(...args);
  if (typeof title === 'string' && title.trim() !== '') return oneLine(title.trim());
  throw new Error(`caseTitle: the function gave ${title === '' ? 'no text' : kindOf(title)}. Return the title.`);
}

interface CaseTitler {
  title(data: CaseData, index: number): string;
  /** With `ANY_NUMBER` for the numbers that other rows can change. A title of the user's own has none. */
  unnumbered(data: CaseData): string | undefined;
}

/** Whether the nearest `caseTitle` also titles the cases of a block around this test. */
function isMeantForBlock(context: Context): boolean {
  const nearest = context.findAnnotation(caseTitle);
  for (let outer = context.parent; outer && outer.findAnnotation(caseTitle) === nearest; outer = outer.parent) {
    if (outer.arguments.length > 0) return true;
  }
  return false;
}

/** Titles the cases of one parameterized test or block. */
export function caseTitler(context: Context, displayName: string): CaseTitler {
  const { title } = (context.findAnnotation(caseTitle) ?? {}) as { title?: Title };
  const { names } = (context.findAnnotation(argumentNames) ?? {}) as { names?: string[] };
  const pattern = typeof title === 'string' ? title : undefined;
  const formatValue = valueFormat();
  const own = pattern === undefined ? undefined : compileTitle(pattern, formatValue);
  const withArguments = compileTitle(fileOf(context).settings.caseTitle, formatValue);
  const bareRepetition = compileTitle(REPEATED_PATTERN, formatValue);
  const fromPattern = (data: CaseData, index: number | typeof ANY_NUMBER): string => {
    const { repetition, args, shown: values = args } = data;
    const facts = { displayName, index, args, values, names: names ?? data.names, repetition };
    try {
      if (own) return own(facts);
    } catch (error) {
      // The rows of a test need not have the fields of its block's rows.
      if (!(error instanceof MissingField && isMeantForBlock(context))) throw error;
    }
    return (repetition && values.length === 0 ? bareRepetition : withArguments)(facts);
  };
  return {
    title(data, index): string {
      if (data.title !== undefined) return oneLine(data.title.trim());
      if (typeof title === 'function') return data.error ? `[${index}]` : titleFrom(title, data);
      return fromPattern(data, index);
    },
    unnumbered: (data) =>
      data.title !== undefined || typeof title === 'function' ? undefined : fromPattern(data, ANY_NUMBER),
  };
}
