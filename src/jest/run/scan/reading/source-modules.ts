/* The modules that `methodSource` may load by a `'./module#export'`. Their rows can give tags to the cases of a block. */
import {
  calleeName,
  child,
  children,
  identifierName,
  isCall,
  isMember,
  mayBeVariable,
  nameIn,
  type Node,
  outermost,
  type Place,
  unwrapped,
} from '../../../../support/loading/syntax';
import { COMPUTED, type WrittenNames } from './written-names';

export interface SourceModule {
  /** From the test file. It may have computed parts. */
  readonly name: string;
  readonly line: number;
}

const FUNCTION = /^(?:ArrowFunctionExpression|Function(?:Expression|Declaration))$/;

function rootName(given: Node | undefined): string | undefined {
  const node = unwrapped(given);
  return isMember(node) ? rootName(child(node, 'object')) : identifierName(node);
}

/** A filter calls the source of a test only for its `rowTags`, so what that loads does not matter. */
function isOnTest(call: Place): boolean {
  const list = outermost(call).parent;
  const owner = list?.node.type === 'ArrayExpression' && list.field === 'arguments' ? list.parent?.node : undefined;
  return owner !== undefined && /^(?:test|it|Test)$/.test(rootName(child(owner, 'callee')) ?? '');
}

/** As in `import { methodSource }`, which leaves it its name. */
function isImported({ parent, field }: Place): boolean {
  if (field !== 'local' && parent?.parent?.node.type !== 'ObjectPattern') return false;
  return parent?.node.type !== 'ExportSpecifier';
}

function isRenamed({ node, parent }: Place): boolean {
  if (node.type !== 'ImportSpecifier' && parent?.node.type !== 'ObjectPattern') return false;
  const name = nameIn(node, node.type === 'ImportSpecifier' ? 'imported' : 'key');
  return name === 'methodSource' && identifierName(child(node, 'local') ?? child(node, 'value')) !== name;
}

function isHandedOn(place: Place): boolean {
  const { node } = place;
  const name = isMember(node) ? nameIn(node, 'property') : mayBeVariable(place) && node['name'];
  const isExported = node.type === 'ExportSpecifier' && nameIn(node, 'local') === 'methodSource';
  if (isExported || isRenamed(place)) return true;
  return name === 'methodSource' && outermost(place).field !== 'callee' && !isImported(place);
}

/** `isImportedFunction` says whether a module that this one imports defines a function of that name. */
export function sourceModules(
  places: readonly Place[],
  names: WrittenNames,
  isImportedFunction: (name: string) => boolean,
): SourceModule[] {
  const isFunction = (node: Node | undefined): boolean => {
    const value = node?.type === 'Identifier' ? (names.valueOf(node) ?? node) : node;
    const name = isMember(value) ? nameIn(value, 'property') : identifierName(value);
    return FUNCTION.test(value?.type ?? '') || (name !== undefined && isImportedFunction(name));
  };
  return places.flatMap((place) => {
    const { node } = place;
    const line = node.loc.start.line;
    if (isHandedOn(place)) return [{ name: COMPUTED, line }];
    if (!isCall(node) || calleeName(node) !== 'methodSource' || isOnTest(place)) return [];
    const given = unwrapped(children(node, 'arguments')[0]);
    return isFunction(given) ? [] : names.of(given).map((name) => ({ name: name.replace(/#[^#/]*$/, ''), line }));
  });
}
