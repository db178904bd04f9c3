/* Finds classes and their decorated members in source text. It goes by their look, since a parser is slow to load. */
import { readFileSync } from 'node:fs';
import { unmocked } from '../../../support/loading/unmocked';
import { LINE_END } from '../../../support/text/lines';

const NAME = String.raw`[\p{ID_Continue}$#]+`;
const EXTENDS = String.raw`(?:(?:<.*>)?\s+extends\s+(?:${NAME}\.)*(${NAME}))?`;
const CLASS = new RegExp(String.raw`^(?!\s*(?://|/?\*)).*\bclass\s+(?!extends\b)(${NAME})${EXTENDS}`, 'u');
const COMMENT = String.raw`//.*\n\s*|/\*(?:[^*]|\*(?!/))*\*/\s*`;
const MODIFIER = String.raw`(?:public|private|protected|static|async|override|readonly|accessor|get|set)\s+|\*\s*`;
/** A name that follows a decorator, or at least a closing bracket. */
const MEMBER = new RegExp(
  String.raw`(?:\)|@[\w$.]+\s)\s*(?:${COMMENT}){0,30}(?:${MODIFIER})*(?:(${NAME})|'(.+?)'|"(.+?)")(?=[?!]?\s*[(<=:;])`,
  'gu',
);

/** A class, or a member of one. Lines count from 1. */
export interface Definition {
  readonly className: string | undefined;
  readonly line: number;
}

export interface ClassDefinition extends Definition {
  readonly className: string;
  /** The name after `extends`. */
  readonly base: string | undefined;
}

export class SourceText {
  readonly classes: readonly ClassDefinition[];
  private readonly lines: readonly string[];
  private members: ReadonlyMap<string, readonly Definition[]> | undefined;

  constructor(text: string) {
    this.lines = text.split(LINE_END);
    this.classes = this.lines.flatMap((each, index) => {
      const [, className, base] = CLASS.exec(each) ?? [];
      return className ? { className, base, line: index + 1 } : [];
    });
  }

  textOf(line: number): string {
    return this.lines[line - 1] ?? '';
  }

  /** The members with this key, or without one the classes. */
  definitionsOf(key: string | undefined): readonly Definition[] {
    return key === undefined ? this.classes : ((this.members ??= this.readMembers()).get(key) ?? []);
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

  private readMembers(): Map<string, Definition[]> {
    const members = new Map<string, Definition[]>();
    let [line, lineEnd] = [1, this.textOf(1).length];
    for (const { 0: whole, 1: plain, 2: single, 3: double, index } of this.lines.join('\n').matchAll(MEMBER)) {
      while (index + whole.length > lineEnd) lineEnd += 1 + this.textOf((line += 1)).length;
      const key = (plain ?? single ?? double) as string;
      if (!members.has(key)) members.set(key, []);
      members.get(key)?.push({ className: this.classAround(line), line });
    }
    return members;
  }

  private depthOf(line: number): number {
    return this.textOf(line).search(/\S/);
  }
}

/** The files that were read for each test file, since a watch run must see them change. */
const sourcesOf = new WeakMap<object, Map<string, SourceText>>();

export function sourceOf(file: string, reader: object): SourceText {
  const sources = sourcesOf.get(reader) ?? new Map<string, SourceText>();
  sourcesOf.set(reader, sources);
  try {
    if (!sources.has(file)) sources.set(file, new SourceText(unmocked(() => readFileSync(file, 'utf8'))));
  } catch {
    sources.set(file, new SourceText(''));
  }
  return sources.get(file) as SourceText;
}

/** Matches a decorator of ours, also through a namespace. */
export function writtenAs(decorator: string): RegExp {
  return new RegExp(String.raw`@(?:[\w$]+\.)*${decorator}\b`);
}
