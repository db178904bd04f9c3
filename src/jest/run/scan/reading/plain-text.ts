/* Answers for ordinary files without the parser, which takes longer than all the rest of the scan. */
import { compileFunction } from 'node:vm';
import { unlessItThrows } from '../../../../support/errors/checks';
import { escapeRegExp } from '../../../../support/text/regex';

const NAMES = String.raw`\{(?:\s*(?:type\s+)?\w+\s*,)*\s*(?:(?:type\s+)?\w+\s*)?\}`;
const US = String.raw`(?:'jest-jupiter'|"jest-jupiter")`;
const NAMED_IMPORT = new RegExp(String.raw`\bimport\s*${NAMES}\s*from\s*${US}`, 'g');
const NAMED_REQUIRE = new RegExp(String.raw`\b(?:const|let|var)\s*${NAMES}\s*=\s*require\(${US}\)`, 'g');
const NAME = String.raw`(?:'[\w.:-]+'|"[\w.:-]+")`;
const TAG_CALL = new RegExp(String.raw`\btag\(\s*(${NAME}(?:\s*,\s*${NAME})*)\s*(?:,\s*)?\)`, 'g');
const NEEDS_PARSER = /jest-jupiter|\btag\b|rowTags|extendWith|\\u/;

const FUNCTION = String.raw`(?:async\b|function\b|(?:\([^()]*\)(?:\s*:[^=;()]*)?|[\w$]+)\s*=>)`;
const UNPLAIN_SOURCE = new RegExp(
  String.raw`\bmethodSource\b(?!\s*(?:<[^()]*>)?\(\s*(?:(?:'[^'\\]*'|"[^"\\]*")\s*[,)]|${FUNCTION}))`,
);
const IMPORT_STATEMENT = /^import\s[\w\s{},*$]*(?:'[^'\n]*'|"[^"\n]*")/gm;

function withoutPlainImports(source: string): string {
  // With `export` before it, such a `require` would hand on all that it takes.
  return (/\bexport\b/.test(source) ? source : source.replace(NAMED_REQUIRE, ';')).replace(NAMED_IMPORT, ';');
}

/**
 * The tags of a module that imports us by plain names, and in which each `tag` is a call with plain texts. It may find
 * one too many, in a comment. `undefined` for any other module.
 */
export function plainlyGivenTags(source: string): string[] | undefined {
  const tags: string[] = [];
  const rest = withoutPlainImports(source).replace(TAG_CALL, (_, names: string) => {
    tags.push(...(names.match(/[\w.:-]+/g) ?? []));
    return ';';
  });
  return NEEDS_PARSER.test(rest) || /\bvalueOf\b/.test(source) ? undefined : tags;
}

/** Whether each `methodSource` is given a function or a text, right where it is called. */
export function hasPlainSources(source: string): boolean {
  return !source.includes('methodSource') || !UNPLAIN_SOURCE.test(withoutPlainImports(source));
}

export function definesFunction(source: string, name: string): boolean {
  const word = escapeRegExp(name);
  return new RegExp(String.raw`\bfunction[\s*]+${word}\s*[(<]|(?<![\w$])${word}\s*[=:]\s*${FUNCTION}`).test(source);
}

/** Whether V8 takes it for JavaScript. It is not run. */
export function compiles(source: string): boolean {
  return unlessItThrows(() => compileFunction(source.replace(IMPORT_STATEMENT, ''))) !== undefined;
}
