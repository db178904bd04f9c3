/*
 * Not a CSV library: JUnit's dialect tells an unquoted empty cell from a quoted one, takes a quote inside a cell as
 * text but refuses text after a closing quote, and allows a comment only in the first column. Errors need the line
 * that a record starts on.
 */

export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly comment: string | undefined;
  readonly trim: boolean;
}

export interface CsvRecord {
  /** The line that it starts on, from 1. */
  readonly line: number;
  /** `null` is an unquoted empty cell. */
  readonly cells: readonly (string | null)[];
}

/** A row of delimiters, with or without empty quotes between them. */
export function hasNoText({ cells }: CsvRecord): boolean {
  return cells.length > 1 && !cells.some(Boolean);
}

export class CsvSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(message);
  }
}

const LINE_ENDS = /\r\n|\n|\r/g;

class Scanner {
  private position = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  *records(): Generator<CsvRecord> {
    const { comment, delimiter } = this.dialect;
    while (this.position < this.text.length) {
      if (this.atLineEnd() || (comment !== undefined && this.at(comment))) {
        while (!this.atLineEnd()) this.position += 1;
      } else {
        const { line } = this;
        const cells = [this.cell(1)];
        while (this.accept(delimiter)) cells.push(this.cell(cells.length + 1));
        if (cells.length > 1 || cells[0] !== null) yield { line, cells };
      }
      this.position += this.at('\r\n') ? 2 : 1;
      this.line += 1;
    }
  }

  private cell(column: number): string | null {
    this.skipPadding();
    if (this.at(this.dialect.quote)) return this.quotedCell(column);
    const start = this.position;
    while (!this.atCellEnd()) this.position += 1;
    const text = this.text.slice(start, this.position);
    return (this.dialect.trim ? text.trimEnd() : text) || null;
  }

  private quotedCell(column: number): string {
    const { quote } = this.dialect;
    const { line, position: start } = this;
    const refuse = (problem: string): CsvSyntaxError => {
      const value = this.text.slice(start, start + 40).split(LINE_ENDS)[0];
      return new CsvSyntaxError(`${problem}: ${value}\nClose it, and write a quote inside it twice.`, line, column);
    };
    this.position += quote.length;
    do {
      const closing = this.text.indexOf(quote, this.position);
      if (closing < 0) throw refuse('this cell has an unclosed quote');
      this.position = closing + quote.length;
    } while (this.accept(quote));
    const inside = this.text.slice(start + quote.length, this.position - quote.length);
    this.line += inside.match(LINE_ENDS)?.length ?? 0;
    this.skipPadding();
    if (!this.atCellEnd()) throw refuse('this cell has an unclosed quote, or text after its closing quote');
    return inside.replaceAll(quote + quote, quote);
  }

  private skipPadding(): void {
    while (this.dialect.trim && !this.atCellEnd() && /\s/.test(this.text.charAt(this.position))) this.position += 1;
  }

  private at(token: string): boolean {
    return this.text.startsWith(token, this.position);
  }

  private accept(token: string): boolean {
    const found = this.at(token);
    if (found) this.position += token.length;
    return found;
  }

  private atLineEnd(): boolean {
    const character = this.text[this.position];
    return character === undefined || character === '\n' || character === '\r';
  }

  private atCellEnd(): boolean {
    return this.atLineEnd() || this.at(this.dialect.delimiter);
  }
}

/** The records of a text, without blank lines and comments. */
export function scanCsv(text: string, dialect: Dialect): Generator<CsvRecord> {
  return new Scanner(text, dialect).records();
}
