import { lazy } from '../../../support/loading/lazy';
import type { CaseData } from '../../annotations/annotation';
import type { Annotation, Context } from '../../annotations/types';
import { fileOf } from '../../test-file/test-file';
import { readDataFile } from '../data-file';
import type { RowArguments, ValueArguments } from '../row';
import { parsedCase, sourceAnnotation } from '../source';
import { rowReader } from '../spread';
import { checkDocumentSource, type DocumentOptions, misreadReporter } from './options';

const reader = lazy((): typeof import('./yaml-rows') => require('./yaml-rows'));

function* casesIn(path: string, options: DocumentOptions, context: Context): Iterable<CaseData> {
  const file = readDataFile(path, context);
  const caseOf = rowReader(file.label, options, context);
  const { realm, warn } = fileOf(context);
  const misread = misreadReporter(options, warn);
  for (const { origin, read } of reader().yamlRows(file, options.at, { realm, misread, warn })) {
    yield parsedCase({ ...caseOf(read()), origin }, () => caseOf(read()).args);
  }
}

/**
 * Takes cases from a YAML list, or from several documents. A row that is a list is spread into arguments.
 * @param path Relative to the test file, or starting with `<rootDir>`.
 * @example
 * yamlFileSource<{ input: string; slug: string }>('./slugs.yaml', { at: 'tests' })
 */
export function yamlFileSource<Item = unknown[]>(
  path: string,
  options?: DocumentOptions & { spread?: true },
): Annotation<RowArguments<Item>>;
/** Takes one argument from each row of a YAML file, even from a list. */
export function yamlFileSource<Item = unknown>(
  path: string,
  options: DocumentOptions & { spread: false },
): Annotation<ValueArguments<Item>>;
export function yamlFileSource(path: string, options: DocumentOptions = {}): Annotation {
  const name = 'yamlFileSource';
  checkDocumentSource(name, path, options);
  return sourceAnnotation({ name, rows: (context) => casesIn(path, options, context) });
}
