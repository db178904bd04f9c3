/* Finds classes and their decorated members in source text. It goes by their look, since a parser is slow to load. */
import { LINE_END } from '../../support/text/lines';

const NAME = String.raw`[\p{ID_Continue}$#]+`;
const CLASS = new RegExp(String.raw`^(?!\s*(?://|/?\*)).*\bclass\s+(?!extends\b)(${NAME})`, 'u');
const COMMENT = String.raw`//.*\n\s*|/\*(?:[^*]|\*(?!/))*\*/\s*`;
const MODIFIER = String.raw`(?:public|private|protected|static|async|override|readonly|accessor|get|set)\s+|\*\s*`;
/** A name that follows a decorator, or at least a closing bracket. */
const MEMBER = new RegExp(
  String.raw`(?:\)|@[\w$.]+\s)\s*(?:${COMMENT})*(?:${MODIFIER})*(?:(${NAME})|'(.+?)'|"(.+?)")(?=[?!]?\s*[(<=:;])`,
  'gu',
);

/** A class, or a member of one. Lines count from 1. */
export interface Definition {
  readonly className: string | undefined;
  readonly line: number;
}

export class SourceText {
  private readonly lines: readonly string[];
  private readonly classes: readonly Definition[];
  private readonly members = new Map<string, Definition[]>();

  constructor(text: string) {
    this.lines = text.split(LINE_END);
    this.classes = this.lines.flatMap((each, index) => {
      const className = CLASS.exec(each)?.[1];
      return className ? { className, line: index + 1 } : [];
    });
    let [line, lineEnd] = [1, this.textOf(1).length];
    for (const { 0: whole, 1: plain, 2: single, 3: double, index } of this.lines.join('\n').matchAll(MEMBER)) {
      while (index + whole.length > lineEnd) lineEnd += 1 + this.textOf((line += 1)).length;
      const key = (plain ?? single ?? double) as string;
      if (!this.members.has(key)) this.members.set(key, []);
      this.members.get(key)?.push({ className: this.classAround(line), line });
    }
  }

  textOf(line: number): string {
    return this.lines[line - 1] ?? '';
  }

  /** The members with this key, or without one the classes. */
  definitionsOf(key: string | undefined): readonly Definition[] {
    return key === undefined ? this.classes : (this.members.get(key) ?? []);
  }

  /** The line of a definition's decorator, which is its own line or one above it. */
  lineOfDecorator({ line }: Definition, decorator: RegExp): number | undefined {
    const isOutside = (each: number): boolean =>
      this.depthOf(each) < this.depthOf(line) ||
      (this.depthOf(each) === this.depthOf(line) && /[};]\s*$/.test(this.textOf(each)));
    for (let each = line; each > 0 && (each === line || !isOutside(each)); each -= 1) {
      if (decorator.test(this.textOf(each))) return each;
    }
    return undefined;
  }

  /** The nearest class that starts on a line, or above it with less indentation. */
  classAround(line: number): string | undefined {
    const isAround = (each: Definition): boolean =>
      each.line === line || (each.line < line && this.depthOf(each.line) < this.depthOf(line));
    return this.classes.findLast(isAround)?.className;
  }

  private depthOf(line: number): number {
    return this.textOf(line).search(/\S/);
  }
}
