/*
 * expression = all { ("|" | "||") all }
 * all        = negation { ("&" | "&&") negation }
 * negation   = "!" negation | operand
 * operand    = "(" expression ")" | "any()" | "none()" | name
 *
 * A name is a run of anything but white space and , ( ) & | ! in which * is a wildcard.
 */
import { oneLine } from '../../support/text/lines';

export type TagExpression =
  | { readonly type: 'name'; readonly pattern: string }
  | { readonly type: 'not'; readonly operand: TagExpression }
  | { readonly type: 'and' | 'or'; readonly operands: readonly TagExpression[] };

interface Token {
  /** Empty at the end of the expression. */
  readonly text: string;
  readonly offset: number;
}

const MAX_DEPTH = 100;
const TOKEN = /(?:any|none)\(\s*\)|&&?|\|\|?|[!(),]|[^\s!(),&|]+/gi;
const ANY_TAG: TagExpression = { type: 'name', pattern: '*' };
const WORD_OPERATORS = new Map([
  ['and', '&'],
  ['or', '|'],
  [',', '|'],
  ['not', '!'],
]);

class Parser {
  private readonly tokens: Token[];
  private position = 0;

  constructor(private readonly source: string) {
    this.tokens = [...source.matchAll(TOKEN)].map((match) => ({ text: match[0], offset: match.index }));
  }

  parse(): TagExpression {
    const expression = this.expression(0);
    if (this.next().text !== '') throw this.unexpected('"&", "|" or the end');
    return expression;
  }

  private expression(depth: number): TagExpression {
    const operands = [this.all(depth)];
    while (this.accept('|', '||')) operands.push(this.all(depth));
    return { type: 'or', operands };
  }

  private all(depth: number): TagExpression {
    const operands = [this.negation(depth)];
    while (this.accept('&', '&&')) operands.push(this.negation(depth));
    return { type: 'and', operands };
  }

  private negation(depth: number): TagExpression {
    if (depth > MAX_DEPTH) throw this.error(`it is nested more than ${MAX_DEPTH} levels deep`, 'Flatten it.');
    return this.accept('!') ? { type: 'not', operand: this.negation(depth + 1) } : this.operand(depth);
  }

  private operand(depth: number): TagExpression {
    if (this.accept('(')) {
      const inner = this.expression(depth + 1);
      if (!this.accept(')')) throw this.unexpected('"&", "|" or ")"');
      return inner;
    }
    const { text } = this.next();
    if (/^$|^[),&|]|\p{Cc}/u.test(text)) throw this.unexpected('a tag, "!" or "("');
    this.position += 1;
    if (!text.endsWith(')')) return { type: 'name', pattern: text };
    return /^any/i.test(text) ? ANY_TAG : { type: 'not', operand: ANY_TAG };
  }

  private next(): Token {
    return this.tokens[this.position] ?? { text: '', offset: this.source.trimEnd().length };
  }

  private accept(...texts: string[]): boolean {
    const found = texts.includes(this.next().text);
    if (found) this.position += 1;
    return found;
  }

  private unexpected(expected: string): Error {
    const { text } = this.next();
    return this.error(`expected ${expected}, but found ${text ? `"${oneLine(text)}"` : 'the end'}`, this.respelling());
  }

  /** People bring `and`, `or`, `not` and commas from other tools. */
  private respelling(): string {
    const words = this.tokens.map(({ text }) => WORD_OPERATORS.get(text.toLowerCase()) ?? text);
    if (words.every((word, index) => word === this.tokens[index]?.text)) return '';
    const spelled = words.join(' ').replace(/(?<=[!(]) | (?=\))/g, '');
    return `Did you mean "${spelled}"? The operators are & (and), | (or) and ! (not).`;
  }

  private error(problem: string, fix: string): Error {
    const before = [...this.source.slice(0, this.next().offset)];
    const shown = before.slice(-60);
    const excerpt = (shown.join('') + this.source.slice(this.next().offset).slice(0, 60)).replace(/\p{Cc}/gu, ' ');
    const pointer = `${' '.repeat(shown.length)}^`;
    return new Error(`column ${before.length + 1}: ${problem}.\n\n  ${excerpt}\n  ${pointer}\n${fix}`.trimEnd());
  }
}

/** Throws an error that points at the column. */
export function parseTagExpression(source: string): TagExpression {
  return new Parser(source).parse();
}

/** Every name and wildcard that an expression mentions. */
export function patternsIn(expression: TagExpression): string[] {
  if (expression.type === 'name') return [expression.pattern];
  return expression.type === 'not' ? patternsIn(expression.operand) : expression.operands.flatMap(patternsIn);
}
