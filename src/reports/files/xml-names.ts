import { splitPattern } from '../../settings/title-pattern';
import { check } from '../../support/errors/checks';
import { explain, misuse, show } from '../../support/errors/misuse';
import { nearest, suggest } from '../../support/errors/suggest';

/** What a test's `classname` and `name` in the XML can be made from. */
export interface XmlTest {
  /** The path of its file, from `pathRoot`. */
  readonly file: string;
  /** The project's `displayName`, or an empty text. */
  readonly project: string;
  /** The titles of its blocks, with spaces between them. */
  readonly blocks: string;
  readonly title: string;
  /** Its blocks and its title, as Jest joins them. */
  readonly fullName: string;
  /** The titles of its blocks, then its own. */
  readonly titles: readonly string[];
}

/** A pattern such as `'{blocks}'`, whose placeholders are the texts of `XmlTest`, or a function. */
export type XmlName = string | ((test: XmlTest) => string);

export type Namer = (test: XmlTest) => string;

export interface XmlOptions {
  readonly classname?: Namer;
  readonly name?: Namer;
  /** An absolute path. */
  readonly pathRoot?: string;
}

const CALLER = 'jest-jupiter/reporter';
const PLACEHOLDERS = ['file', 'project', 'blocks', 'title', 'fullName'] as const;
const JENKINS = 'jenkins';

/** Jenkins shows what follows the last dot as the class, and what comes before it as the package. */
function forJenkins({ project, file }: XmlTest): string {
  return [project, ...file.split('/')]
    .filter(Boolean)
    .map((part) => part.replaceAll('.', '_'))
    .join('.');
}

function fromFunction(option: string, given: Namer): Namer {
  return (test) => {
    const place = `for "${test.fullName}" in ${test.file}`;
    let name: unknown;
    try {
      name = given(test);
    } catch (error) {
      throw explain(`The reporter's ${option} function failed ${place}`, error);
    }
    if (typeof name === 'string') return name;
    throw new Error(`The reporter's ${option} function gave ${show(name)} ${place}. Return a text.`);
  };
}

function fromPattern(option: string, pattern: string): Namer {
  const parts = splitPattern(pattern);
  const unknown = parts.find((part, position) => position % 2 === 1 && !PLACEHOLDERS.some((name) => name === part));
  if (unknown)
    throw misuse(`${CALLER}: unknown placeholder {${unknown}} in ${option}. ${suggest(unknown, PLACEHOLDERS)}`);
  if (parts.length === 1 && option === 'name') {
    throw misuse(
      `${CALLER}: the name ${show(pattern)} would be that of every test. Add a placeholder, such as {title}.`,
    );
  }
  if (parts.length === 1 && nearest(pattern, [JENKINS])) {
    throw misuse(`${CALLER}: unknown classname ${show(pattern)}. Did you mean "${JENKINS}"?`);
  }
  const fill = (test: XmlTest, part: string, position: number): string =>
    position % 2 === 0 ? part : test[part as (typeof PLACEHOLDERS)[number]];
  return (test) =>
    parts
      .map((part, position) => fill(test, part, position))
      .join('')
      .trim();
}

/** Checks the reporter's `classname` or `name` option. */
export function namerFor(option: 'classname' | 'name', given: unknown): Namer {
  if (typeof given === 'function') return fromFunction(option, given as Namer);
  const wanted = `${option} to be a pattern such as "{blocks} {title}", or a function`;
  check(typeof given === 'string' && given.trim() !== '', CALLER, wanted, given);
  return option === 'classname' && given === JENKINS ? forJenkins : fromPattern(option, given);
}
