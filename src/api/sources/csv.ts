import { check, checkText, isStringList } from '../../support/errors/checks';
import type { Annotation, Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';
import { csvCases, type Table } from './csv-reader/cases';
import { checkCsvOptions, type CsvArguments, type CsvOptions } from './csv-reader/options';
import { fileTable, inlineTable } from './csv-reader/tables';
import { readDataFile } from './data-file';
import { sourceAnnotation } from './source';

function tableSource<Args>(name: string, options: CsvOptions, open: (context: Context) => Table): Annotation<Args> {
  checkCsvOptions(name, options);
  return sourceAnnotation({
    name,
    rows: (context) => csvCases(open(context), options, fileOf(context)),
  });
}

/**
 * Takes cases from CSV written in the test, as a list of lines or as one text. Cells are quoted with `'`.
 * @example
 * test('adds', [csvSource(['1, 2, 3', '2, 2, 4'], { types: ['int', 'int', 'int'] })], (a, b, sum) => {});
 */
export function csvSource<const Options extends CsvOptions = CsvOptions>(
  content: string | readonly string[],
  options?: Options,
): Annotation<CsvArguments<Options>> {
  check(typeof content === 'string' || isStringList(content), 'csvSource', 'a text or a list of lines', content);
  const given = options ?? {};
  return tableSource('csvSource', given, () => inlineTable(content, given));
}

/**
 * Takes cases from a CSV file, whatever its encoding, line ends and delimiter.
 * @param path Relative to the test file, or starting with `<rootDir>`.
 * @example
 * test('taxes', [csvFileSource('./rates.csv', { columns: { region: 'string', rate: 'number' } })], (row) => {});
 */
export function csvFileSource<const Options extends CsvOptions = CsvOptions>(
  path: string,
  options?: Options,
): Annotation<CsvArguments<Options>> {
  checkText('csvFileSource', 'the path of a file', path);
  const given: CsvOptions = options ?? {};
  return tableSource('csvFileSource', given, (context) => {
    const { label, text } = readDataFile(path, context, given.encoding);
    return fileTable(label, text, given);
  });
}
