/*
 * Which tags one module can give. Variables are known by name alone, with no regard to scope: a second variable of the
 * same name can only add a tag or a doubt.
 */
import {
  child,
  children,
  identifierName,
  isMember,
  literalText,
  mayBeVariable,
  nameIn,
  type Node,
  outermost,
  type Place,
  unwrapped,
} from '../../../../support/loading/syntax';
import { isLoad } from './loads';

export interface GivenTags {
  /** A call with no name gives the empty one, which is invalid, as the call is. */
  readonly tags: ReadonlySet<string>;
  /** Why it may give any other. */
  readonly doubt: { readonly line: number; readonly what: string } | undefined;
}

/** What a variable or expression holds: our `tag`, or all of our exports. */
type Held = 'tag' | 'api';

const ESCAPES: Readonly<Record<Held, string>> = {
  tag: 'uses tag other than by calling it',
  api: 'hands on all of jest-jupiter',
};

function heldBy(exportName: string): Held | undefined {
  if (exportName === 'tag') return 'tag';
  return exportName === 'default' || exportName === 'valueOf' ? 'api' : undefined;
}

function isExported(place: Place | undefined): boolean {
  return place?.parent?.parent?.node.type === 'ExportNamedDeclaration' || place?.node['isExport'] === true;
}

class TagReader implements GivenTags {
  readonly tags = new Set<string>();
  doubt: GivenTags['doubt'];
  private readonly variables = new Set<readonly [name: string, held: Held]>();
  /** Identifiers that declare those variables, and so are not uses of them. */
  private readonly declarations = new Set<Node>();

  constructor(places: readonly Place[], isOurs: (request: string) => boolean) {
    for (const place of places) {
      const text = literalText(place.node);
      if (text !== undefined && place.node.type.endsWith('Literal') && isOurs(text)) this.readRequest(place);
      if (place.node['key']) this.readProperty(place.node, places);
    }
    const variables = places.filter(mayBeVariable);
    // A use can declare another variable, which this loop then gets to.
    for (const [name, held] of this.variables) {
      const uses = variables.filter(({ node }) => node['name'] === name && !this.declarations.has(node));
      for (const use of uses) this.readUse(use, held);
    }
  }

  private giveUp({ loc }: Node, what: string): void {
    this.doubt ??= { line: loc.start.line, what };
  }

  private readRequest(request: Place): void {
    const { parent, field, node } = outermost(request);
    const type = parent?.node.type;
    if (parent && field === 'arguments' && isLoad(parent)) this.readUse(parent, 'api');
    else if (parent && type === 'ImportDeclaration') this.readImport(parent.node);
    else if (parent && type === 'ExportNamedDeclaration') this.readExport(parent.node);
    else if (parent?.parent && type === 'TSExternalModuleReference' && !isExported(parent.parent))
      this.declare(child(parent.parent.node, 'id') as Node, 'api');
    else
      this.giveUp(node, type === 'ExportAllDeclaration' ? ESCAPES.api : 'names jest-jupiter other than to import it');
  }

  private readImport(declaration: Node): void {
    for (const specifier of children(declaration, 'specifiers') as Node[]) {
      const held = heldBy(nameIn(specifier, 'imported') ?? 'default');
      if (held) this.declare(child(specifier, 'local') as Node, held);
    }
  }

  private readExport(declaration: Node): void {
    for (const specifier of children(declaration, 'specifiers') as Node[]) {
      const held = heldBy(nameIn(specifier, 'local') ?? 'default');
      if (held && specifier['exportKind'] !== 'type') this.giveUp(specifier, ESCAPES[held]);
    }
  }

  private declare(target: Node, held: Held): void {
    const name = identifierName(target);
    if (name !== undefined) {
      this.declarations.add(target);
      if (![...this.variables].some((known) => known[0] === name && known[1] === held))
        this.variables.add([name, held]);
      return;
    }
    if (held === 'tag' || target.type !== 'ObjectPattern') return this.giveUp(target, ESCAPES[held]);
    for (const property of children(target, 'properties') as Node[]) {
      // A rest or a computed name may be anything.
      const exportName = nameIn(property, 'key');
      const inner = exportName === undefined ? undefined : heldBy(exportName);
      if (exportName === undefined) this.giveUp(property, ESCAPES.api);
      else if (inner) this.declare(child(property, 'value') as Node, inner);
    }
  }

  private readUse(use: Place, held: Held): void {
    const { node, parent, field } = outermost(use);
    if (!parent || parent.node.type === 'ExpressionStatement') return;
    if (field === 'init' && !isExported(parent)) return this.declare(child(parent.node, 'id') as Node, held);
    if (held === 'tag' && field === 'callee')
      return this.readNames(parent.node, children(parent.node, 'arguments'), 'tag');
    const exportName = held === 'api' && field === 'object' && isMember(parent.node) && nameIn(parent.node, 'property');
    // `then` is that of a dynamic import.
    if (!exportName || exportName === 'then') return this.giveUp(node, ESCAPES[held]);
    const inner = heldBy(exportName);
    return inner && this.readUse(parent, inner);
  }

  private readNames(owner: Node, names: readonly (Node | undefined)[], taker: 'tag' | 'rowTags'): void {
    if (names.length === 0 && taker === 'tag') this.tags.add('');
    for (const name of names.map(literalText)) {
      if (name === undefined) this.giveUp(owner, `gives ${taker} a name that is not written out`);
      else this.tags.add(name.trim());
    }
  }

  private readProperty(property: Node, places: readonly Place[]): void {
    const name = nameIn(property, 'key');
    const value = unwrapped(child(property, 'value'));
    if (name === 'rowTags')
      this.readNames(property, value?.type === 'ArrayExpression' ? children(value, 'elements') : [value], name);
    if (name !== 'transform' || value?.type.endsWith('Literal') || value?.type === 'ObjectExpression') return;
    // Streams and styles have a `transform` too.
    if (places.some(({ node }) => identifierName(node) === 'extendWith'))
      this.giveUp(property, 'has a transform extension');
  }
}

/** `isOurs` says whether a request leads to our API. */
export function givenTags(places: readonly Place[], isOurs: (request: string) => boolean): GivenTags {
  return new TagReader(places, isOurs);
}
