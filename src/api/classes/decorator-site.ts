/*
 * Where a decorator is written. A stack alone does not say: SWC gives experimental decorators no source map, one that
 * lacks its call is called by the compiler's helpers, and a standard one is not told the name of its class.
 */
import { readFileSync } from 'node:fs';
import { errorWithFrames, framesOf, placesOf } from '../../support/errors/stack';
import { unmocked } from '../../support/loading/unmocked';
import { activeRunner } from '../test-file/runner';
import { SourceText } from './source-text';
import { type ClassTarget, knownClassName, type MemberTarget, nameOfKey } from './target';

interface Use {
  readonly decorator: string;
  readonly target: ClassTarget | MemberTarget;
  /** Made as the user's code called our function. */
  readonly call: Error;
  readonly isUncalled?: boolean;
}

interface Found {
  readonly className: string | undefined;
  readonly frames: readonly string[];
}

/** The files that were read for each test file, since a watch run must see them change. */
const sourcesOf = new WeakMap<object, Map<string, SourceText>>();

function sourceOf(file: string, reader: object): SourceText {
  const sources = sourcesOf.get(reader) ?? new Map<string, SourceText>();
  sourcesOf.set(reader, sources);
  try {
    if (!sources.has(file)) sources.set(file, new SourceText(unmocked(() => readFileSync(file, 'utf8'))));
  } catch {
    sources.set(file, new SourceText(''));
  }
  return sources.get(file) as SourceText;
}

/** `claimed` is the line that a frame gives. */
function lineIn(source: SourceText, claimed: number, { decorator, target, isUncalled }: Use): number | undefined {
  const className = knownClassName(target);
  const looksRight = source.textOf(claimed).includes('@');
  if (className === undefined && !isUncalled) return looksRight ? claimed : undefined;
  const written = new RegExp(String.raw`@(?:[\w$]+\.)*${decorator}\b`);
  const lines = source
    .definitionsOf(target.kind === 'member' ? nameOfKey(target.key) : undefined)
    .filter((each) => className === undefined || each.className === className)
    .map((each) => source.lineOfDecorator(each, written) ?? each.line);
  if (isUncalled) return lines.find((line) => new RegExp(`${written.source}(?!\\()`).test(source.textOf(line)));
  return lines.includes(claimed) ? claimed : (lines[0] ?? (looksRight ? claimed : undefined));
}

function find(use: Use, reader: object): Found {
  for (const { file, line: claimed } of unmocked(() => placesOf(use.call))) {
    const source = sourceOf(file, reader);
    const line = lineIn(source, claimed, use);
    if (line === undefined) continue;
    const column = Math.max(0, source.textOf(line).indexOf('@')) + 1;
    return { className: source.classAround(line), frames: [`    at ${file}:${line}:${column}`] };
  }
  return { className: undefined, frames: framesOf(use.call) };
}

/** Stands for an error that was made at the decorator. Nothing is looked up until it is needed. */
export class DecoratorSite implements Error {
  readonly name = 'Error';
  readonly message = '';
  private readonly reader: object = activeRunner() ?? this;
  private found: Found | undefined;

  constructor(private readonly use: Use) {}

  get stack(): string {
    return this.errorSaying('').stack as string;
  }

  get className(): string {
    return knownClassName(this.use.target) || this.place().className || 'a class';
  }

  /** `Orders.saves`, or `Orders`. */
  get label(): string {
    const { target } = this.use;
    return this.className + (target.kind === 'member' ? `.${nameOfKey(target.key)}` : '');
  }

  errorSaying(message: string): Error {
    return errorWithFrames(message, this.place().frames);
  }

  private place(): Found {
    return (this.found ??= find(this.use, this.reader));
  }
}
