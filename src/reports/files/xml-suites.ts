import { projectPath, resolvePath } from '../../support/text/paths';
import type { Report, ReportFile, ReportTest } from '../format';
import { UniqueNames } from './unique-names';
import type { XmlOptions, XmlTest } from './xml-names';
import { legal } from './xml-text';

export interface Case {
  readonly classname: string;
  name: string;
  /** Missing in the case that stands for a failure of the file itself. */
  readonly test: ReportTest | undefined;
}

export interface Suite {
  readonly name: string;
  readonly path: string;
  readonly file: ReportFile;
  readonly cases: readonly Case[];
}

const FILE_FAILURE = ['Test suite failed to run'];

/** XML has no word for a run that stopped early, so unless something failed, it gets an error that says so. */
function filesOf({ files, complete }: Report): readonly ReportFile[] {
  const hasFailed = ({ error, tests }: ReportFile): boolean =>
    error !== undefined || tests.some(({ outcome }) => outcome === 'failed');
  if (complete || files.some(hasFailed)) return files;
  const error = 'The run is incomplete: it was interrupted, or has not ended yet. Run it again.';
  return [...files, { path: 'jest-jupiter', duration: 0, error, tests: [] }];
}

/** The same file can run in several projects, and readers tell tests apart by classname and name. */
function withProject(path: string, { project }: ReportFile): string {
  return legal(project === undefined ? path : `${project}: ${path}`);
}

function suiteOf(file: ReportFile, { classname, name, pathRoot }: XmlOptions, runRoot: string): Suite {
  const path = pathRoot ? projectPath(pathRoot, resolvePath(file.path, runRoot, runRoot)) : file.path;
  // Not from `pathRoot`, since Xray would take each test for a new one.
  const usualClassname = withProject(file.path, file);
  const caseOf = (titles: readonly string[], test?: ReportTest): Case => {
    const fullName = titles.join(' ');
    if (!classname && !name) return { classname: usualClassname, name: legal(fullName), test };
    const [blocks, title] = [titles.slice(0, -1).join(' '), titles.at(-1) as string];
    const given: XmlTest = { file: path, project: file.project ?? '', blocks, title, fullName, titles: [...titles] };
    // Readers drop or misplace a test with an empty name, which "{blocks}" gives outside any block.
    return { classname: legal(classname?.(given) || usualClassname), name: legal(name?.(given) || fullName), test };
  };
  const cases = file.tests.map((test) => caseOf(test.titles, test));
  if (file.error !== undefined) cases.push(caseOf(FILE_FAILURE));
  return { name: withProject(path, file), path: legal(path), file, cases };
}

/** The report's files and tests under the names that the XML gives them. It throws what a naming function throws. */
export function suitesOf(report: Report, options: XmlOptions, runRoot: string): Suite[] {
  const suites = filesOf(report).map((file) => suiteOf(file, options, runRoot));
  const cases = suites.flatMap((suite) => suite.cases);
  const names = new UniqueNames();
  for (const { classname, name } of cases) names.reserve(classname, name);
  for (const each of cases) each.name = names.take(each.classname, each.name, each.test?.occurrence);
  return suites;
}
