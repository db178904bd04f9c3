/*
 * Where a decorator is written. A stack alone does not say: SWC gives experimental decorators no source map, one that
 * lacks its call is called by the compiler's helpers, and a standard one is not told the name of its class.
 */
import { errorWithFrames, framesOf, placesOf } from '../../support/errors/stack';
import { unmocked } from '../../support/loading/unmocked';
import { activeRunner } from '../test-file/runner';
import { type Definition, definitionsIn, type WrittenDecorator } from './definitions';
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

/** `claimed` is the line that a frame gives. */
function decoratorIn(
  definitions: readonly Definition[],
  claimed: number,
  use: Use,
): [Definition, WrittenDecorator] | undefined {
  const { decorator, target, isUncalled = false } = use;
  const [className, key] = [knownClassName(target), target.kind === 'member' ? nameOfKey(target.key) : undefined];
  const all = definitions.flatMap((each) =>
    each.decorators.map((written): [Definition, WrittenDecorator] => [each, written]),
  );
  const isClaimed = ([, { line }]: (typeof all)[number]): boolean => line === claimed;
  const onTarget = all.filter(([each]) => each.key === key && (className ?? each.className) === each.className);
  const named = onTarget.filter(([, { name, isCalled }]) => name === decorator && isCalled !== isUncalled);
  if (isUncalled) return named[0];
  // It may have been imported under another name, or be on a member with a computed one.
  const known = className === undefined ? undefined : (named[0] ?? onTarget[0]);
  return named.find(isClaimed) ?? known ?? onTarget.find(isClaimed) ?? all.find(isClaimed);
}

function findInSource(use: Use, reader: object): Found {
  for (const { file, line } of unmocked(() => placesOf(use.call))) {
    const [definition, written] = decoratorIn(definitionsIn(file, reader), line, use) ?? [];
    if (written)
      return { className: definition?.className, frames: [`    at ${file}:${written.line}:${written.column}`] };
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
