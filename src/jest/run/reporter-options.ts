import { realpathSync, statSync } from 'node:fs';
import type { XmlName, XmlOptions } from '../../reports/files/xml-names';
import { REPORT_KINDS } from '../../settings/report-paths';
import { check, checkFunction, checkOptions, checkText } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { lazy } from '../../support/loading/lazy';
import { resolvePath } from '../../support/text/paths';
import type { MetadataMapper } from './run-files';

const xmlNames = lazy((): typeof import('../../reports/files/xml-names') => require('../../reports/files/xml-names'));

export interface ReporterOptions {
  /** Maps each test's result to metadata for the reports. It overrides what `xray` and `meta` say. */
  metadata?: MetadataMapper;
  /** Where to write the XML report of the projects that have no `xml` setting. */
  xml?: string;
  /** Where to write the JSON report of the projects that have no `json` setting. */
  json?: string;
  /** Where to write the HTML report of the projects that have no `html` setting. */
  html?: string;
  /** Each test's `classname` in the XML. `'jenkins'` makes packages of folders. Default: its project and file. */
  classname?: XmlName;
  /** Each test's `name` in the XML. Default: `'{fullName}'`. */
  name?: XmlName;
  /** The folder that paths in the XML start at, such as the root of the repository. Default: `rootDir`. */
  pathRoot?: string;
}

const CALLER = 'jest-jupiter/reporter';
const MAY_BE_FUNCTIONS = ['metadata', 'classname', 'name'] as const;

function folderAt(pathRoot: unknown, runRoot: string): string {
  checkText(CALLER, 'pathRoot to be the path of a folder', pathRoot);
  const folder = resolvePath(pathRoot, runRoot, runRoot);
  // Jest names files by their real paths.
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return realpathSync.native(folder);
  throw misuse(`${CALLER}: pathRoot is ${folder}, which is not a folder. Give one from rootDir, such as "../..".`);
}

/** Refuses bad options, and gives those of the XML in the form in which they are used. */
export function readOptions(options: ReporterOptions, runRoot: string): XmlOptions {
  checkOptions(CALLER, options, [...MAY_BE_FUNCTIONS, ...REPORT_KINDS, 'pathRoot']);
  if (options.metadata !== undefined) checkFunction(CALLER, 'metadata to be a function of a result', options.metadata);
  for (const kind of REPORT_KINDS)
    check(typeof (options[kind] || '') === 'string', CALLER, `${kind} to be a path`, options[kind]);
  for (const name of MAY_BE_FUNCTIONS) {
    // Jest sends these options to its workers, and a function cannot be sent to a thread.
    if (typeof options[name] === 'function') Reflect.defineProperty(options, name, { enumerable: false });
  }
  const [classname, name] = (['classname', 'name'] as const).map((option) =>
    options[option] === undefined ? undefined : xmlNames().namerFor(option, options[option]),
  );
  if (options.pathRoot === undefined) return { classname, name };
  const pathRoot = folderAt(options.pathRoot, runRoot);
  return { classname, name, pathRoot };
}
