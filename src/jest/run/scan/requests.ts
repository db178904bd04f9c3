/*
 * Which modules a file may load. Jest's own list would not do: it is made by cutting out all that looks like a comment,
 * so a glob or URL in a string can hide the imports after it. Here, too much is found rather than too little.
 */
import {
  calleeName,
  child,
  children,
  identifierName,
  isCall,
  isMember,
  literalText,
  mayBeVariable,
  nameIn,
  type Node,
  outermost,
  type Place,
  unwrapped,
} from './syntax';

const LOADERS =
  'require|import|requireActual|requireMock|createMockFromModule|genMockFromModule|mock|doMock|unstable_mockModule';
const GAP = String.raw`(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/[^\n]*\n)*`;
const STRING = String.raw`(?<quote>['"\x60])(?<text>.+?)\k<quote>`;
const PLAIN_CALL = String.raw`\s*\(\s*(?:'[^'\n\\]*'|"[^"\n\\]*")\s*[,)]`;

/** It only looks ahead, or a false match, as in `'from', require('a')`, would use up the real one. */
const LOADED = new RegExp(String.raw`\b(?=(?:(?:from|import)${GAP}|(?:${LOADERS})\s*\(\s*)${STRING})`, 'g');
const PATH = /['"`](?<text>(?:\.\.?|<rootDir>)\/[^'"`\n#]*)(?=['"`])/g;
const REFERENCE = /['"`](?<text>[^'"`\n#]+)#[\p{ID_Continue}$]+(?=['"`])/gu;
const UNPLAIN_LOAD = new RegExp(
  [
    String.raw`\b(?:require|requireActual|requireMock|(?:create|gen)MockFromModule)\b(?!${PLAIN_CALL})`,
    String.raw`\b(?:import|mock|doMock|unstable_mockModule)\b(?!${PLAIN_CALL})${GAP}[(<]`,
    String.raw`\b(?:createRequire\b|eval\s*\(|Function\s*\(|import\.meta\.glob)`,
  ].join('|'),
);
const LOADER = new RegExp(`^(?:${LOADERS})$`);

export interface Requests {
  /** What stands where a module's name would, even in a comment. */
  readonly loaded: string[];
  /** Any other path, since a function of the user's may load it. */
  readonly paths: string[];
  /** The module of each `'./module#export'`, which is found from the test file. */
  readonly references: string[];
}

export function requestsInText(source: string): Requests {
  const all = (pattern: RegExp): string[] => [
    ...new Set([...source.matchAll(pattern)].map(({ groups }) => groups?.['text'] ?? '')),
  ];
  const loaded = all(LOADED);
  return { loaded, paths: all(PATH).filter((path) => !loaded.includes(path)), references: all(REFERENCE) };
}

/** Whether only the parser can tell what a file loads. */
export function mayLoadUnplainly(source: string): boolean {
  return UNPLAIN_LOAD.test(source);
}

/** Whether a node is the call of a function that loads the module that it is given. */
export function isLoad({ node }: Place): boolean {
  if (!isCall(node) || !LOADER.test(calleeName(node) ?? '')) return false;
  const callee = unwrapped(child(node, 'callee'));
  // Other libraries have a `mock` too.
  return calleeName(node) !== 'mock' || (isMember(callee) && identifierName(child(callee, 'object')) === 'jest');
}

/** A use of `require` or of one of Jest's loaders that is not a call, as in `paths.map(require)`. */
function handsOnLoader(place: Place): boolean {
  const isRequire = mayBeVariable(place) && identifierName(place.node) === 'require';
  const isJests = isMember(place.node) && /^require(?:Actual|Mock)$/.test(nameIn(place.node, 'property') ?? '');
  if (!isRequire && !isJests) return false;
  const { parent, field } = outermost(place);
  if (field === 'callee' || field === 'id' || parent?.node['operator'] === 'typeof') return false;
  return !(isMember(parent?.node) && /^(?:resolve|main|cache|extensions)$/.test(nameIn(parent.node, 'property') ?? ''));
}

/** As in `import { createRequire as make }` or `const { requireActual: load } = jest`. */
function renamesLoader(node: Node): boolean {
  const name = nameIn(node, node.type === 'ImportSpecifier' ? 'imported' : 'key') ?? '';
  const local = identifierName(child(node, 'local') ?? child(node, 'value'));
  return /^(?:createRequire|require(?:Actual|Mock)?)$/.test(name) && local !== undefined && local !== name;
}

function isHiddenLoad(place: Place): boolean {
  const { node, parent } = place;
  if (node.type === 'MetaProperty')
    return isMember(parent?.node) && /^glob/.test(nameIn(parent.node, 'property') ?? '');
  if (!isCall(node) && node.type !== 'NewExpression') return handsOnLoader(place) || renamesLoader(node);
  if (calleeName(node) !== 'createRequire') return /^(?:eval|Function)$/.test(calleeName(node) ?? '');
  // Under any other name, its calls cannot be told from those of other functions.
  return !parent || identifierName(child(parent.node, 'id')) !== 'require';
}

export interface Loads {
  readonly loaded: string[];
  /** Those that Jest is told do not exist, as in `jest.mock(name, factory, { virtual: true })`. */
  readonly virtual: string[];
  /** The line of the first load whose module is chosen as the code runs. */
  readonly computedAt: number | undefined;
}

export function loadsInTree(places: readonly Place[]): Loads {
  const loaded: string[] = [];
  const virtual: string[] = [];
  let computedAt: number | undefined;
  for (const place of places) {
    const { node } = place;
    const isCalled = isLoad(place);
    const request = literalText(isCalled ? children(node, 'arguments')[0] : child(node, 'source'));
    if (request !== undefined && children(node, 'arguments').length === 3) virtual.push(request);
    if (request !== undefined) loaded.push(request);
    else if (isCalled || isHiddenLoad(place)) computedAt ??= node.loc.start.line;
  }
  return { loaded, virtual, computedAt };
}
