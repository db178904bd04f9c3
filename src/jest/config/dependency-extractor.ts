/*
 * Tells Jest's file map of data files and of `'./module#export'`, so that a change to one selects its tests.
 * Jest calls this for every file of a project, in workers too, so it imports nothing of ours.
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

/** Ours, on top of what the project's `own` finds, or else Jest's. */
export function extractorOn(own?: Extractor): Required<Extractor> {
  return {
    extract: (code, filePath, jestsExtract) =>
      new Set([
        ...(own ? own.extract(code, filePath, jestsExtract) : jestsExtract(code)),
        ...requestsOfOurs(code, filePath),
      ]),
    getCacheKey: () => readFileSync(__filename, 'utf8') + String(own?.getCacheKey?.() ?? ''),
  };
}
