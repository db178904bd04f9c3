/*
 * Tells Jest's file map of data files, of `'./module#export'` and of `fixtureEnv`, so that a change to one selects its
 * tests. Jest calls this for every file of a project, in workers too, so as a rule it loads nothing else of ours.
 */
import { readFileSync } from 'node:fs';
import { sep } from 'node:path';

type Extract = (code: string) => Iterable<string>;

/** Jest's `dependencyExtractor`. */
export interface Extractor {
  extract(code: string, filePath: string, jestsExtract: Extract): Iterable<string>;
  getCacheKey?(): string;
}

const ROOT_DIR = '<rootDir>/';
/** As in `settings/variables.ts`. */
const FIXTURE_ENV_VARIABLE = 'JUPITER_INTERNAL_FIXTURE_ENV';

/** Jest's flags under which changed files choose the tests, or may do so at a key. */
const BY_CHANGES =
  /^(?:--(?:watch(?:-?all)?(?:=|$)|only-?changed|changed|last-?commit|find-?related)|-[a-z]*o[a-z]*$)/i;

function fixtureEnv(): typeof import('../run/selection/fixture-env-imports') {
  return require('../run/selection/fixture-env-imports');
}

const SOURCE_PATH = /FileSource\s*(?:<[^()]{0,500}>\s*)?\(\s*['"`]([^'"`\n]+)['"`]/g;
/** The path may be kept in a constant, and the source may be imported under another name. */
const DATA_PATH = /['"`]([^'"`\n]+\.(?:[ct]sv|json[l5c]?|ndjson|ya?ml))(?=['"`])/gi;
const REFERENCE = /['"`]([^'"`\n#]+)#[\p{ID_Continue}$]+(?=['"`])/gu;

function textsIn(code: string, pattern: RegExp): string[] {
  return [...code.matchAll(pattern)].map(([, text = '']) => text);
}

/** An extractor is not told `rootDir`, so each folder above the file is offered. Jest drops what it cannot find. */
function fromAnyRoot(request: string, filePath: string): string[] {
  if (!request.startsWith(ROOT_DIR)) return [request];
  const folders = filePath.split(sep).slice(1);
  return folders.map((_, levels) => `./${'../'.repeat(levels)}${request.slice(ROOT_DIR.length)}`);
}

function requestsOfOurs(code: string, filePath: string): string[] {
  const paths = code.includes('FileSource') ? [...textsIn(code, SOURCE_PATH), ...textsIn(code, DATA_PATH)] : [];
  const modules = /methodSource|abledIf\b/.test(code) ? textsIn(code, REFERENCE) : [];
  // To Jest, "rows.csv" would be the name of a package.
  const asRequest = (path: string): string => (/^(?:\.\.?\/|\/|<)/.test(path) ? path : `./${path}`);
  return [...paths.map(asRequest), ...modules].flatMap((request) => fromAnyRoot(request, filePath));
}

function extractorNow(own: Extractor | undefined): Required<Extractor> {
  const shared = process.env[FIXTURE_ENV_VARIABLE] ?? '';
  return {
    extract: (code, filePath, jestsExtract) =>
      new Set([
        ...(own ? own.extract(code, filePath, jestsExtract) : jestsExtract(code)),
        ...requestsOfOurs(code, filePath),
        ...(shared ? fixtureEnv().fixtureEnvImports(shared, filePath, code) : []),
      ]),
    getCacheKey: () => readFileSync(__filename, 'utf8') + shared + String(own?.getCacheKey?.() ?? ''),
  };
}

/** Ours, on top of what the project's `own` finds, or else Jest's. Jest awaits what an extractor's module exports. */
export function extractorOn(own?: Extractor): Required<Extractor> | Promise<Required<Extractor>> {
  if (!process.argv.some((word) => BY_CHANGES.test(word))) return extractorNow(own);
  return fixtureEnv()
    .shareFixtureEnv()
    .then(() => extractorNow(own));
}
