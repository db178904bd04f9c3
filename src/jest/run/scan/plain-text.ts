/* Answers for ordinary files without the parser, which takes longer than all the rest of the scan. */
import { compileFunction } from 'node:vm';

const NAMES = String.raw`\{(?:\s*(?:type\s+)?\w+\s*,)*\s*(?:(?:type\s+)?\w+\s*)?\}`;
const US = String.raw`(?:'jest-jupiter'|"jest-jupiter")`;
const NAMED_IMPORT = new RegExp(String.raw`\bimport\s*${NAMES}\s*from\s*${US}`, 'g');
const NAMED_REQUIRE = new RegExp(String.raw`\b(?:const|let|var)\s*${NAMES}\s*=\s*require\(${US}\)`, 'g');
const NAME = String.raw`(?:'[\w.:-]+'|"[\w.:-]+")`;
const TAG_CALL = new RegExp(String.raw`\btag\(\s*(${NAME}(?:\s*,\s*${NAME})*)\s*(?:,\s*)?\)`, 'g');
const NEEDS_PARSER = /jest-jupiter|\btag\b|rowTags|extendWith|\\u/;

const UNPLAIN_SOURCE = /\bmethodSource\s*(?:<[^()]*>)?\((?!\s*(?:(?:'[^']*'|"[^"]*")\s*[,)]|\(|async\b|function\b))/;
const REFERENCE_IN_PIECES = /\$\{[^`\n]*#|#\$\{|\+\s*['"][^'"\n]*#|#[\w$]*['"]\s*\+/;
const IMPORT_STATEMENT = /^import\s[\w\s{},*$]*(?:'[^'\n]*'|"[^"\n]*")/gm;

/**
 * The tags of a module that imports us by plain names, and in which each `tag` is a call with plain texts. It may find
 * one too many, in a comment. `undefined` for any other module.
 */
export function plainlyGivenTags(source: string): string[] | undefined {
  // With `export` before it, such a `require` would hand on all that it takes.
  const declared = /\bexport\b/.test(source) ? source : source.replace(NAMED_REQUIRE, ';');
  const tags: string[] = [];
  const rest = declared.replace(NAMED_IMPORT, ';').replace(TAG_CALL, (_, names: string) => {
    tags.push(...(names.match(/[\w.:-]+/g) ?? []));
    return ';';
  });
  return NEEDS_PARSER.test(rest) || /\bvalueOf\b/.test(source) ? undefined : tags;
}

/** Whether a `methodSource` may be given a `'./module#export'` that is put together as the code runs. */
export function mayComputeReference(source: string): boolean {
  return UNPLAIN_SOURCE.test(source);
}

/** Whether it plainly is. */
export function computesReference(source: string): boolean {
  return mayComputeReference(source) && REFERENCE_IN_PIECES.test(source);
}

/** Whether V8 takes it for JavaScript. It is not run. */
export function compiles(source: string): boolean {
  try {
    compileFunction(source.replace(IMPORT_STATEMENT, ''));
    return true;
  } catch {
    return false;
  }
}
