/*
 * Where a decorator is written. A stack alone does not say: SWC gives experimental decorators no source map, one that
 * lacks its call is called by the compiler's helpers, and a standard one is not told the name of its class.
 */
import { errorWithFrames, framesOf, placesOf } from '../../../support/errors/stack';
import { unmocked } from '../../../support/loading/unmocked';
import { activeRunner } from '../../test-file/runner';
import { sourceOf, type SourceText, writtenAs } from './source-text';
import { type ClassTarget, knownClassName, type MemberTarget, nameOfKey } from '../target';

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

/** `claimed` is the line that a frame gives. */
function lineIn(source: SourceText, claimed: number, { decorator, target, isUncalled }: Use): number | undefined {
  const className = knownClassName(target);
  const looksRight = source.textOf(claimed).includes('@');
  if (className === undefined && !isUncalled) return looksRight ? claimed : undefined;
  const written = writtenAs(decorator);
  const lines = source
    .definitionsOf(target.kind === 'member' ? nameOfKey(target.key) : undefined)
    .filter((each) => className === undefined || each.className === className)
    .map((each) => source.lineOfDecorator(each, written) ?? each.line);
  if (isUncalled) return lines.find((line) => new RegExp(`${written.source}(?!\\()`).test(source.textOf(line)));
  return lines.includes(claimed) ? claimed : (lines[0] ?? (looksRight ? claimed : undefined));
}

function findInSource(use: Use, reader: object): Found {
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
export class DecoratorPlace implements Error {
  readonly name = 'Error';
  readonly message = '';
  private readonly reader: object = activeRunner() ?? this;
  private found: Found | undefined;

  constructor(private readonly use: Use) {}

  get stack(): string {
    return this.errorSaying('').stack as string;
  }

  get className(): string | undefined {
    return knownClassName(this.use.target) || this.find().className;
  }

  /** `Orders.saves`, or `Orders`. */
  get label(): string {
    const { target } = this.use;
    return (this.className ?? 'a class') + (target.kind === 'member' ? `.${nameOfKey(target.key)}` : '');
  }

  errorSaying(message: string): Error {
    return errorWithFrames(message, this.find().frames);
  }

  private find(): Found {
    return (this.found ??= findInSource(this.use, this.reader));
  }
}
