/* The classes of a source file, and where their decorators are written. */
import { textOfFile } from '../../support/loading/files';
import {
  child,
  children,
  identifierName,
  isCall,
  isMember,
  nameIn,
  type Node,
  parse,
  placesIn,
} from '../../support/loading/syntax';

export interface WrittenDecorator {
  readonly name: string | undefined;
  readonly isCalled: boolean;
  readonly line: number;
  readonly column: number;
}

/** A class, or a member of one. */
export interface Definition {
  readonly className: string | undefined;
  /** Missing for the class itself. */
  readonly key?: string;
  /** The name after `extends`. */
  readonly base?: string;
  readonly line: number;
  readonly decorators: readonly WrittenDecorator[];
}

/** `b` for both `b` and `a.b`. */
function lastName(node: Node | undefined): string | undefined {
  return isMember(node) ? nameIn(node, 'property') : identifierName(node);
}

function decoratorsOf(node: Node): WrittenDecorator[] {
  return (children(node, 'decorators') as Node[]).map((decorator) => {
    const expression = child(decorator, 'expression') as Node;
    const { line, column } = decorator.loc.start;
    const name = lastName(child(expression, 'callee') ?? expression);
    return { name, isCalled: isCall(expression), line, column: column + 1 };
  });
}

function definitionsOf(node: Node): Definition[] {
  const id = child(node, 'id');
  const className = identifierName(id);
  const members = (children(child(node, 'body') as Node, 'body') as Node[]).flatMap((member): Definition[] => {
    const key = child(member, 'key');
    const name = nameIn(member, 'key') ?? (key?.type === 'PrivateName' ? `#${nameIn(key, 'id')}` : '');
    return key ? [{ className, key: name, line: key.loc.start.line, decorators: decoratorsOf(member) }] : [];
  });
  const base = lastName(child(node, 'superClass'));
  return [{ className, base, line: (id ?? node).loc.start.line, decorators: decoratorsOf(node) }, ...members];
}

/** The files that were parsed for each test file, since a watch run must see them change. */
const parsedFor = new WeakMap<object, Map<string, Definition[]>>();

export function definitionsIn(path: string, reader: object): readonly Definition[] {
  const parsed = parsedFor.get(reader) ?? new Map<string, Definition[]>();
  parsedFor.set(reader, parsed);
  if (!parsed.has(path)) {
    const program = parse(path, textOfFile(path));
    const classes = (program ? placesIn(program) : []).filter(({ node }) =>
      /^Class(?:Declaration|Expression)$/.test(node.type),
    );
    const definitions = classes.flatMap(({ node }) => definitionsOf(node)).sort((a, b) => a.line - b.line);
    parsed.set(path, definitions);
  }
  return parsed.get(path) as Definition[];
}
