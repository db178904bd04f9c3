/*
 * What a module's tree can load. Each mention of something that can load a module must be in a form that is known here,
 * and any other form may load anything. So a way of loading that nobody has thought of costs time, and never a test.
 */
import { isAbsolute } from 'node:path';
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
} from '../../../../support/loading/syntax';
import { LOADERS } from './requests';
import type { WrittenNames } from './written-names';

const LOADER = new RegExp(`^(?:${LOADERS})$`);
/** These say what a later load gets, and load nothing themselves. */
const MOCKER = /^(?:mock|doMock|unstable_mockModule)$/;
/** The properties through which a module can be loaded. */
const LOADING_MEMBER = /^(?:require(?:Actual|Mock)?|(?:create|gen)MockFromModule|createRequire)$/;
const HARMLESS_ON_REQUIRE = /^(?:resolve|main|cache|extensions)$/;

/** Whether a node is the call of a function that loads the module that it is given. */
export function isLoad({ node }: Place): boolean {
  if (!isCall(node) || !LOADER.test(calleeName(node) ?? '')) return false;
  const callee = unwrapped(child(node, 'callee'));
  const owner = isMember(callee) ? (identifierName(child(callee, 'object')) ?? '') : undefined;
  // Another module's `require` starts from another folder.
  if (calleeName(node) === 'require') return owner === undefined || owner === 'module';
  // Other libraries have a `mock` too.
  return calleeName(node) !== 'mock' || owner === 'jest';
}

function callOf(callee: Place): Place | undefined {
  const { parent, field } = outermost(callee);
  return field === 'callee' ? parent : undefined;
}

function isInTry({ parent, field }: Place): boolean {
  if (!parent || /Function|Method/.test(parent.node.type)) return false;
  return (parent.node.type === 'TryStatement' && field === 'block' && !!parent.node['handler']) || isInTry(parent);
}

/** As in `const { builtinModules } = require('module')`. */
function takesOnlyLists(load: Place): boolean {
  const pattern = load.parent && child(load.parent.node, 'id');
  const taken = pattern ? children(pattern, 'properties') : children(load.node, 'specifiers');
  const source = literalText(child(load.node, 'source') ?? children(load.node, 'arguments')[0]) ?? '';
  const isList = (each: Node | undefined): boolean =>
    !!each && /^(?:builtinModules|isBuiltin)$/.test(nameIn(each, pattern ? 'key' : 'imported') ?? '');
  return /^(?:node:)?module$/.test(source) && taken.length > 0 && taken.every(isList);
}

export interface Load {
  /** It may have computed parts. */
  readonly name: string;
  readonly line: number;
  /** Whether the code expects that there may be no such module. */
  readonly isOptional: boolean;
}

export interface Loads {
  readonly loads: readonly Load[];
  /** Those that Jest is told do not exist, as in `jest.mock(name, factory, { virtual: true })`. */
  readonly virtual: readonly string[];
  /** The first mention of a loader in a form that is not known. */
  readonly unknown: { readonly line: number; readonly loader: string } | undefined;
}

class LoadReader implements Loads {
  readonly loads: Load[] = [];
  readonly virtual: string[] = [];
  unknown: Loads['unknown'];
  private makesOwnRequire = false;

  constructor(
    places: readonly Place[],
    private readonly names: WrittenNames,
    private readonly path: string,
  ) {
    for (const place of places) {
      this.readLoad(place);
      const loader = this.unknownLoaderAt(place);
      if (loader) this.unknown ??= { line: place.node.loc.start.line, loader };
    }
    const nodes = this.makesOwnRequire ? /^(?:node:)?vm$/ : /^(?:node:)?(?:vm|module)$/;
    const runsCode = this.loads.find(({ name }) => nodes.test(name));
    if (runsCode) this.unknown ??= { line: runsCode.line, loader: runsCode.name };
  }

  private readLoad(place: Place): void {
    const { node } = place;
    const given = isLoad(place) ? children(node, 'arguments') : this.importedBy(node);
    if (!given) return;
    if (MOCKER.test((isCall(node) && calleeName(node)) || '')) {
      const name = literalText(given[0]);
      if (name === undefined) return;
      if (given.length === 3) this.virtual.push(name);
    }
    if (takesOnlyLists(place)) return;
    const [line, isOptional] = [node.loc.start.line, isInTry(place)];
    for (const name of this.names.of(given[0])) this.loads.push({ name, line, isOptional });
  }

  private importedBy(node: Node): [Node] | undefined {
    const name = child(node, node.type === 'TSExternalModuleReference' ? 'expression' : 'source');
    return name && [name];
  }

  private unknownLoaderAt(place: Place): string | undefined {
    const { node } = place;
    if (isMember(node)) return this.unknownMember(place);
    if (node.type === 'ImportSpecifier' || place.parent?.node.type === 'ObjectPattern') return this.renamedLoader(node);
    const name = mayBeVariable(place) ? (node['name'] as string) : '';
    const isKnown = /^(?:eval|Function)$/.test(name)
      ? this.runsNoLoader(place)
      : !LOADING_MEMBER.test(name) || this.isKnownUse(place, name);
    return isKnown ? undefined : name;
  }

  private unknownMember(place: Place): string | undefined {
    const [object, name] = [unwrapped(child(place.node, 'object')), nameIn(place.node, 'property')];
    const owner = identifierName(object) ?? '';
    if (object?.type === 'MetaProperty') return /^glob/.test(name ?? 'glob') ? 'import.meta.glob' : undefined;
    if (name === undefined) return /^(?:jest|module)$/.test(owner) ? `${owner}[…]` : undefined;
    const isOfModule = /^(?:module|main|mainModule)$/.test(
      isMember(object) ? (nameIn(object, 'property') ?? '') : owner,
    );
    if (isOfModule && /^(?:constructor|_compile|__proto__)$/.test(name)) return `module.${name}`;
    if (name === 'eval' && /^(?:global(?:This)?|window)$/.test(owner)) return name;
    return LOADING_MEMBER.test(name) && !this.isKnownUse(place, name) ? name : undefined;
  }

  /** As in `import { createRequire as make }` or `const { requireActual: load } = jest`. */
  private renamedLoader(node: Node): string | undefined {
    const name = nameIn(node, node.type === 'ImportSpecifier' ? 'imported' : 'key') ?? '';
    const local = identifierName(child(node, 'local') ?? child(node, 'value'));
    return LOADING_MEMBER.test(name) && (local !== name || name === 'require') ? name : undefined;
  }

  private isKnownUse(use: Place, name: string): boolean {
    const call = callOf(use);
    if (call) return name === 'createRequire' ? this.isOwnRequire(call) : isLoad(call);
    const { parent, field } = outermost(use);
    if (field === 'id' || field === 'local' || parent?.parent?.node.type === 'ObjectPattern') return true;
    if (field === 'test' || parent?.node.type === 'UnaryExpression') return true;
    return isMember(parent?.node) && HARMLESS_ON_REQUIRE.test(nameIn(parent.node, 'property') ?? '');
  }

  /** `const require = createRequire(import.meta.url)`. Under another name, its calls look like any other. */
  private isOwnRequire(call: Place): boolean {
    const { parent } = outermost(call);
    const isNamedRequire = parent !== undefined && identifierName(child(parent.node, 'id')) === 'require';
    const isOwn = isNamedRequire && String(this.names.of(children(call.node, 'arguments')[0])) === this.path;
    this.makesOwnRequire ||= isOwn;
    return isOwn;
  }

  /** `Function('return this')` and `expect.any(Function)` are both common. */
  private runsNoLoader(use: Place): boolean {
    const call = callOf(use);
    if (!call) return use.node['name'] === 'Function';
    return children(call.node, 'arguments').every((each) => !/import|require|eval|\\/i.test(literalText(each) ?? '\\'));
  }
}

export function loadsInTree(places: readonly Place[], names: WrittenNames, path: string): Loads {
  return new LoadReader(places, names, path);
}

/** Each path that the module builds from its own place, as far as that is written. */
export function pathsFromHere(places: readonly Place[], names: WrittenNames): Load[] {
  const isAnchor = ({ node }: Place): boolean => node.type === 'MetaProperty' || node['name'] === '__dirname';
  return places.filter(isAnchor).flatMap((anchor) => {
    const isPath = ({ node }: Place): boolean => names.of(node).every((name) => isAbsolute(name));
    let place = anchor.node.type === 'MetaProperty' ? (anchor.parent as Place) : anchor;
    while (place.parent && isPath(place.parent)) place = place.parent;
    const line = anchor.node.loc.start.line;
    return isPath(place) ? names.of(place.node).map((name) => ({ name, line, isOptional: true })) : [];
  });
}
