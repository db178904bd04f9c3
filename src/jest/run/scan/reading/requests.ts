/*
 * Which modules a file may load. Jest's own list would not do: it is made by cutting out all that looks like a comment,
 * so a glob or URL in a string can hide the imports after it. Here, too much is found rather than too little.
 */

export const LOADERS =
  'require|import|requireActual|requireMock|createMockFromModule|genMockFromModule|mock|doMock|unstable_mockModule|getBuiltinModule';
const GAP = String.raw`(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/[^\n]*\n)*`;
const STRING = String.raw`(?<quote>['"\x60])(?<text>.+?)\k<quote>`;
const PLAIN_CALL = String.raw`\s*\(\s*(?:'[^'\n\\]*'|"[^"\n\\]*")\s*[,)]`;

/** It only looks ahead, or a false match, as in `'from', require('a')`, would use up the real one. */
const LOADED = new RegExp(String.raw`\b(?=(?:(?:from|import)${GAP}|(?:${LOADERS})\s*\(\s*)${STRING})`, 'g');
const PATH = /['"`](?<text>(?:\.\.?|<rootDir>)\/[^'"`\n#]*)(?=['"`])/g;
const UPWARD = /['"`](?<text>(?:\.\.\/)+[\w@-][^'"`\n$#]*)/g;
const REFERENCE = /['"`](?<text>[^'"`\n#]+)#[\p{ID_Continue}$]+(?=['"`])/gu;
const UNPLAIN_LOAD = new RegExp(
  [
    String.raw`\b(?:require|requireActual|requireMock|(?:create|gen)MockFromModule)\b(?!${PLAIN_CALL})`,
    String.raw`\b(?:import|mock|doMock|unstable_mockModule)\b(?!${PLAIN_CALL})${GAP}[(<]`,
    String.raw`\.${GAP}require\b|\b(?:jest|module)${GAP}(?:\?\.)?\[|\bFunction${GAP}\(|\\u(?:00[4-7]|\{)`,
    String.raw`\b(?:createRequire|eval|getBuiltinModule|import\.meta\.glob\w*)\b|['"\x60](?:node:)?(?:module|vm)['"\x60]`,
    String.raw`\bvirtual\b|\b(?:module|main|mainModule)${GAP}\.${GAP}(?:constructor|_)`,
  ].join('|'),
);

export interface Requests {
  /** What stands where a module's name would, even in a comment. */
  readonly loaded: string[];
  /** Any other path, since a function of the user's may load it. */
  readonly paths: string[];
  /** The module of each `'./module#export'`, which is found from the test file. */
  readonly references: string[];
  /** Texts such as `'../suites'`, which may be what the computed part of some name holds. */
  readonly upward: string[];
}

export function requestsInText(source: string): Requests {
  const all = (pattern: RegExp): string[] => [
    ...new Set([...source.matchAll(pattern)].map(({ groups }) => groups?.['text'] ?? '')),
  ];
  const loaded = all(LOADED);
  const others = (pattern: RegExp): string[] => all(pattern).filter((path) => !loaded.includes(path));
  return { loaded, paths: others(PATH), references: all(REFERENCE), upward: others(UPWARD) };
}

/** Whether only the parser can tell what a file loads. */
export function mayLoadUnplainly(source: string): boolean {
  return UNPLAIN_LOAD.test(source);
}
