/* Gives a fix the names of our exports, and imports those that the file lacks. */
import type { Scope, SourceCode } from 'eslint';
import type { Identifier, Node } from 'estree';
import { Bindings, requiredBy, US, usesOf, variableNamed } from '../code/bindings';
import { callOf, parentOf, rangeOf, wrapped } from '../code/syntax';
import { areModifiers, isTakenFromGlobal, JEST_GLOBALS, membersAfter } from '../code/test-calls';
import type { Edits } from './edits';
import type { Style } from './style';

const TEST_FUNCTIONS = ['test', 'it', 'describe'];

function isImport(statement: Node): boolean {
  if (statement.type === 'VariableDeclaration') return statement.declarations.every(({ init }) => requiredBy(init));
  if (statement.type === 'ExpressionStatement') return 'directive' in statement && !!statement.directive;
  return /Import(?:Equals)?Declaration$/.test(statement.type);
}

/** The item of an import or of a destructured `require` that declares a variable. */
export function itemOf({ defs: [definition] }: Scope.Variable): Node {
  if (definition?.type !== 'Variable') return definition?.node as Node;
  return parentOf(definition.name);
}

export class Imports {
  /** The export that each new local name is for. */
  private readonly added = new Map<string, string>();
  private firstUse = Infinity;

  constructor(
    private readonly source: SourceCode,
    private readonly style: Style,
    private readonly edits: Edits,
    /** Whether the fix removes or rewrites this use of a name. */
    private readonly isDropped: (use: Node) => boolean,
  ) {}

  /** The name by which the code at a node can call one of our exports. */
  nameOf(exported: string, at: Node): string {
    const known = this.ourItems(rangeOf(at)[0]).flatMap((item) => this.localNameFor(exported, item, at) ?? []);
    if (known[0]) return known[0];
    let name = exported;
    const alias = `jupiter${exported.replace(/^./, (first) => first.toUpperCase())}`;
    for (let tries = 1; !this.isFree(name, at); tries += 1) name = tries === 1 ? alias : `${alias}${tries}`;
    const jests = variableNamed(name, at, this.source);
    if (jests) this.edits.remove(itemOf(jests));
    this.added.set(name, exported);
    const uses = jests ? usesOf(jests) : this.globalUses(name);
    this.firstUse = [at, ...uses].reduce((first, use) => Math.min(first, rangeOf(use)[0]), this.firstUse);
    return name;
  }

  write(): void {
    if (this.added.size === 0) return;
    const last = this.ourItems(this.firstUse).at(-1);
    const usesImport = last ? last.type === 'ImportSpecifier' : this.style.usesImport;
    const items = [...this.added]
      .map(([name, exported]) => (name === exported ? name : `${exported}${usesImport ? ' as' : ':'} ${name}`))
      .sort();
    if (last)
      return this.edits.insert(rangeOf(last)[1], items.map((item) => this.separatorAfter(last) + item).join(''));
    const [list, module] = [`{ ${items.join(', ')} }`, this.style.quoted(US)];
    this.addStatement(
      (usesImport ? `import ${list} from ${module}` : `const ${list} = require(${module})`) +
        (this.needsSemicolon() ? ';' : this.style.semicolon),
    );
  }

  /** Whether a statement that may come to follow the import would be read as its continuation. */
  private needsSemicolon(): boolean {
    const { source } = this;
    return source.ast.body.some(
      (each) => /^[([`/+-]/.test(source.text[rangeOf(each)[0]] ?? '') && source.getTokenBefore(each)?.value !== ';',
    );
  }

  /** What the top level takes from us by name, as far as code at a position can use it. */
  private ourItems(position: number): Node[] {
    const isValue = (node: object): boolean => (node as { importKind?: string }).importKind !== 'type';
    return this.source.ast.body.flatMap((statement): Node[] => {
      if (statement.type === 'ImportDeclaration' && statement.source.value === US && isValue(statement)) {
        return statement.specifiers.filter((each) => each.type === 'ImportSpecifier' && isValue(each));
      }
      if (statement.type !== 'VariableDeclaration' || rangeOf(statement)[1] > position) return [];
      return statement.declarations.flatMap(({ id, init }) =>
        id.type === 'ObjectPattern' && requiredBy(init) === US
          ? id.properties.filter(({ type }) => type === 'Property')
          : [],
      );
    });
  }

  private localNameFor(exported: string, item: Node, at: Node): string | undefined {
    const local = item.type === 'Property' ? item.value : (item as { local: Node }).local;
    if (local.type !== 'Identifier' || new Bindings(this.source).ourExport(local) !== exported) return undefined;
    return variableNamed(local.name, at, this.source)?.identifiers[0] === local ? local.name : undefined;
  }

  /** Ours can take over the name of Jest's function only if it can do whatever else the file does with that. */
  private isFree(name: string, at: Node): boolean {
    const variable = variableNamed(name, at, this.source);
    const uses = variable ? usesOf(variable) : this.globalUses(name);
    if (!TEST_FUNCTIONS.includes(name)) return !variable && uses.length === 0;
    if (isTakenFromGlobal(name, this.source)) return false;
    const path = variable && new Bindings(this.source).pathOf(variable.identifiers[0] as Node);
    if (variable && path?.join() !== [JEST_GLOBALS, name].join()) return false;
    return uses.every((use) => this.isDropped(use) || this.worksWithOurs(use));
  }

  private globalUses(name: string): Identifier[] {
    const { set, through } = this.source.scopeManager.globalScope as Scope.Scope;
    const references = [...(set.get(name)?.references ?? []), ...through];
    return references.map(({ identifier }) => identifier as Identifier).filter((each) => each.name === name);
  }

  /** Our types differ from Jest's for the rows of `.each`, and for a function that is kept in a variable. */
  private worksWithOurs(use: Node): boolean {
    const { members, last } = membersAfter(use);
    if (!areModifiers(members)) return false;
    if (this.style.isTypeScript) return !!callOf(last) && !members.includes('each');
    return !!callOf(last) || /^(?:Conditional|TaggedTemplate)Expression$/.test(parentOf(wrapped(last)).type);
  }

  private separatorAfter(item: Node): string {
    const line = this.source.lines[(item.loc?.start.line as number) - 1] as string;
    const indent = line.slice(0, item.loc?.start.column);
    return indent.trim() === '' ? `,${this.style.lineEnd}${indent}` : ', ';
  }

  /** Puts it after the first imports, or else after the comments that head the file, since a docblock must stay first. */
  private addStatement(statement: string): void {
    const { source, edits } = this;
    const { lineEnd } = this.style;
    const { body } = source.ast;
    const first = body.find((each) => !isImport(each)) as Node;
    const above = body[body.indexOf(first as never) - 1];
    const header = source
      .getCommentsBefore(first)
      .findLast(
        (comment, position) =>
          /^[ \t]*\r?\n[ \t]*\r?\n/.test(source.text.slice(rangeOf(comment)[1])) ||
          /@ts-(?:no)?check|@flow|^\/ *<reference/.test(comment.value) ||
          (position === 0 && /^#!|^\/\*[^]*@/.test(source.text.slice(...rangeOf(comment)))),
      );
    const anchor = above ? source.getLastToken(above, ({ value }) => value !== ';') : header;
    if (!anchor) return edits.insert(0, statement + lineEnd + lineEnd);
    const end = rangeOf(anchor)[1];
    const restOfLine = /^[ \t]*;?[ \t]*(?:\/\/.*|\/\*.*\*\/)?\r?\n/.exec(source.text.slice(end));
    if (restOfLine) edits.insert(end + restOfLine[0].length, statement + lineEnd);
    else edits.insert(rangeOf(above ?? anchor)[1], ` ${statement.replace(/;?$/, ';')}`);
  }
}
