import type { Fixture } from '../../api/annotations/types';
import type { Realm } from '../../support/system/realm';
import type { Attempt } from './attempt';
import type { SetUp } from './set-up';

export interface Closer {
  /** Names it when it hangs. */
  readonly what: string;
  /** The fixture whose `setup` opened it. */
  readonly fixture?: Fixture;
  close(): unknown;
}

interface Stored {
  readonly value: unknown;
  readonly closer: Closer | undefined;
  /** The fixture whose `setup` stored it. */
  readonly fixture: Fixture | undefined;
}

/** What the user's code has opened during one attempt. */
export class Resources {
  /** In the order opened. */
  readonly closers = new Set<Closer>();
  readonly stores = new Map<unknown, Map<unknown, Stored>>();
  readonly fixtures = new Map<Fixture, SetUp<Attempt>>();
  /** The set-ups that are still running, which they can do past their time limit and past the attempt's end. */
  readonly unfinished = new Set<SetUp<Attempt>>();

  /** `onOpen` is told whenever there is something new to close or to wait for. */
  constructor(private readonly onOpen: () => void) {}

  get isEmpty(): boolean {
    return this.closers.size + this.unfinished.size === 0;
  }

  addCloser(closer: Closer): Closer {
    this.closers.add(closer);
    this.onOpen();
    return closer;
  }

  /** It is listed before it runs, so that a fixture that it uses at once can find it. */
  startSetUp(setUp: SetUp<Attempt>, run: () => Promise<unknown>): void {
    this.fixtures.set(setUp.fixture, setUp);
    this.unfinished.add(setUp);
    setUp.start(run, setUp.askedBy.plan.file.noteFixtureTime);
    const finish = (): unknown => this.unfinished.delete(setUp);
    setUp.work.then(finish, finish);
    this.onOpen();
  }
}

/** The function that disposes of a value, if it has `Symbol.dispose` or `Symbol.asyncDispose`. */
export function disposerOf(value: unknown, realm: Pick<Realm, 'Symbol'>): (() => unknown) | undefined {
  const holder = Object(value) as Record<symbol, unknown>;
  // Before Node 24 these symbols are polyfills, which differ between Node, the sandbox and compilers.
  const keys = (['asyncDispose', 'dispose'] as const).flatMap((name) => [
    realm.Symbol[name],
    Symbol[name],
    Symbol.for(`Symbol.${name}`),
  ]);
  const dispose = keys.map((key) => holder[key]).find((member) => typeof member === 'function');
  return dispose && ((): unknown => dispose.call(value));
}
