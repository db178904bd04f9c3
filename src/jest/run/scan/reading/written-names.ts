/* What is written of the name of a module, where the rest is computed as the code runs. */
import { dirname, isAbsolute } from 'node:path';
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
  type Place,
  unwrapped,
} from '../../../../support/loading/syntax';

/** Stands in a name for each part that is not written out. */
export const COMPUTED = '\0';

const UNKNOWN = [COMPUTED];
const MOST_CHOICES = 16;
const MOST_DEPTH = 20;

/** Functions and properties that give the path that they are given, in another form. */
const CONVERSIONS = /^(?:fileURLToPath|pathToFileURL|normalize|String)$/;
const URL_FORMS = /^(?:href|pathname)$/;

/** Where an identifier is certainly read, and so is neither declared nor assigned. */
const READ_FIELDS = /^(?:arguments|expressions?|callee|object|property|right|init|test|consequent|alternate|body)$/;

function isRead({ field, parent }: Place): boolean {
  if (READ_FIELDS.test(field)) return true;
  const { type } = parent?.node ?? {};
  if (type === 'ObjectProperty') return parent?.parent?.node.type === 'ObjectExpression';
  return /^(?:(?:Binary|Logical|Array|Unary|Await)Expression|ReturnStatement|ExportSpecifier)$/.test(type ?? '');
}

function joined(parts: readonly (readonly string[])[], separator: string): readonly string[] {
  const count = parts.reduce((product, { length }) => product * length, 1);
  if (parts.length === 0 || count > MOST_CHOICES) return UNKNOWN;
  return parts.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + separator + end)));
}

/** Reads the names in one module. Whatever it does not know for certain is `COMPUTED`. */
export class WrittenNames {
  constructor(
    private readonly places: readonly Place[],
    private readonly path: string,
  ) {}

  /** Each text that the expression may give. */
  of(given: Node | undefined, depth = 0): readonly string[] {
    const node = unwrapped(given);
    if (!node || depth > MOST_DEPTH) return UNKNOWN;
    const inner = (each: Node | undefined): readonly string[] => this.of(each, depth + 1);
    const both = (first: string, second: string): (readonly string[])[] =>
      [first, second].map((field) => inner(child(node, field)));
    if (node.type === 'StringLiteral') return [node['value'] as string];
    if (node.type === 'TemplateLiteral') return this.ofTemplate(node, inner);
    if (node.type === 'BinaryExpression' && node['operator'] === '+') return joined(both('left', 'right'), '');
    if (node.type === 'ConditionalExpression') return both('consequent', 'alternate').flat();
    if (node.type === 'Identifier') return this.ofPlace(node['name'] as string) ?? inner(this.valueOf(node));
    if (isMember(node)) return this.ofMember(node, inner);
    return isCall(node) || node.type === 'NewExpression' ? this.ofCall(node, inner) : UNKNOWN;
  }

  /** What a variable holds, if it is a constant or a function, and no other in the module has its name. */
  valueOf(variable: Node): Node | undefined {
    const [declaration, ...others] = this.places.filter(
      (place) => place.node['name'] === variable['name'] && mayBeVariable(place) && !isRead(place),
    );
    const owner = declaration?.field === 'id' && others.length === 0 ? declaration.parent : undefined;
    if (owner?.node.type === 'FunctionDeclaration') return owner.node;
    return owner?.parent?.node['kind'] === 'const' ? unwrapped(child(owner.node, 'init')) : undefined;
  }

  private ofPlace(name: string): readonly string[] | undefined {
    if (name === '__dirname') return [dirname(this.path)];
    return name === '__filename' ? [this.path] : undefined;
  }

  private ofTemplate(template: Node, inner: WrittenNames['of']): readonly string[] {
    const expressions = children(template, 'expressions');
    const parts = children(template, 'quasis').flatMap((text, position) => [
      [(text?.['value'] as { cooked: string }).cooked],
      position < expressions.length ? inner(expressions[position]) : [''],
    ]);
    return joined(parts, '');
  }

  private ofMember(member: Node, inner: WrittenNames['of']): readonly string[] {
    const [object, name = ''] = [child(member, 'object'), nameIn(member, 'property')];
    if (object?.type === 'MetaProperty') return this.ofPlace(name === 'url' ? '__filename' : `__${name}`) ?? UNKNOWN;
    return URL_FORMS.test(name) ? inner(object) : UNKNOWN;
  }

  private ofCall(call: Node, inner: WrittenNames['of']): readonly string[] {
    const name = calleeName(call) ?? '';
    const owner = child(unwrapped(child(call, 'callee')) as Node, 'object');
    const parts = children(call, 'arguments').map((each) => inner(each));
    const [first = UNKNOWN, ...rest] = parts;
    const isResolver = name === 'resolve' && (identifierName(owner) === 'require' || owner?.type === 'MetaProperty');
    if (rest.length === 0 && (isResolver || CONVERSIONS.test(name))) return first;
    if (name === 'toString') return inner(owner);
    if (name === 'dirname' && !first.join('').includes(COMPUTED)) return first.map((each) => dirname(each));
    // These start again at any part that is an absolute path, as a computed one may be.
    const isRelative = (texts: readonly string[]): boolean => texts.every((each) => /^[^\0/\\:]+(?!.*:)/.test(each));
    if (name === 'URL' && String(rest[0]) === this.path && isRelative(first))
      return joined([[dirname(this.path)], first], '/');
    const isJoining = name === 'resolve' || (name === 'join' && rest.length > 0);
    if (isJoining && parts.at(-1)?.every((each) => each.endsWith('.json'))) return [`${COMPUTED}.json`];
    if (!first.every((each) => isAbsolute(each)) || rest.length === 0) return UNKNOWN;
    return name === 'join' || (name === 'resolve' && rest.every(isRelative)) ? joined(parts, '/') : UNKNOWN;
  }
}
