/* Makes functions for Jest of the methods of a class, with a new instance for each attempt at a test. */
import { types } from 'node:util';
import { abortOf } from '../../support/errors/abort';
import { explain } from '../../support/errors/misuse';
import { withLength } from '../../support/system/with-length';
import type { AnyFunction, FileRunner } from '../test-file/runner';
import type { Member } from './members';
import type { Class } from './target';

export class Instances {
  /** By Jest's `this`, which a test shares with its hooks and which is new for each attempt. */
  private readonly made = new WeakMap<object, object>();

  constructor(
    private readonly runner: FileRunner,
    private readonly suite: Class,
    private readonly constructorArguments: () => unknown[],
  ) {}

  staticCallOf(member: Member): AnyFunction {
    return this.calling(member, () => this.suite);
  }

  /** For a test or a before-hook. The first of those makes the instance. */
  callOf(member: Member): AnyFunction {
    return this.calling(member, (self) => this.made.get(self as object) ?? this.make(self));
  }

  /** There is nothing to clean up if no instance was made. */
  cleanUpCallOf(member: Member): AnyFunction {
    return this.calling(member, (self) => this.made.get(self as object));
  }

  /** `receiverFor` gets Jest's `this`. With no receiver, the method is not called. */
  private calling({ key, method }: Member, receiverFor: (self: unknown) => object | undefined): AnyFunction {
    const { runner } = this;
    function call(this: unknown, ...args: unknown[]): unknown {
      const receiver = receiverFor(this);
      if (!receiver) return typeof args[0] === 'function' ? void args[0]() : undefined;
      const returned = Reflect.apply(Reflect.get(receiver, key) as AnyFunction, receiver, args);
      // Jest 29 gives a generator function another `this` than the test's hooks, so it is not left to Jest.
      return types.isGeneratorObject(returned) ? runner.runGenerator(returned) : returned;
    }
    return withLength(call, method.length);
  }

  private make(self: unknown): object {
    let instance: object;
    try {
      instance = new this.suite(...this.constructorArguments());
    } catch (error) {
      if (abortOf(error)) throw error;
      const failure = `The constructor or a field of ${this.suite.name} threw, so the test has no instance`;
      throw explain(`${failure}. Correct it, or move that work to a @BeforeEach() method. The error`, error);
    }
    if (typeof self === 'object' && self !== null) this.made.set(self, instance);
    return instance;
  }
}
