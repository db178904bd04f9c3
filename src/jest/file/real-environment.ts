import { setVariable } from '../../support/system/variables';
import { countTransforms, type Runtime } from '../internals/runtime';

/** Babel chooses its plugins by these, and with other values may make code that Jest cannot run. */
const READ_BY_BABEL = ['NODE_ENV', 'BABEL_ENV'];

/**
 * Changes the variables of Node's own process for `withEnv` and `fixtureEnv`. Jest's transformers run in that process whenever a test
 * loads a module, so they are shown the original values.
 */
export class RealEnvironment {
  private readonly originals = new Map<string, string | undefined>();
  private readonly wanted = new Map<string, string | undefined>();
  private hiders = 0;

  /** Returns the function that undoes it. */
  set(name: string, value: string | undefined, runtime: Runtime | undefined): () => void {
    if (!runtime && READ_BY_BABEL.includes(name)) return () => undefined;
    if (runtime && this.originals.size === 0) countTransforms(runtime, (change) => this.countHider(change));
    const before = this.wanted.has(name) ? this.wanted.get(name) : process.env[name];
    if (!this.originals.has(name)) this.originals.set(name, before);
    const want = (next: string | undefined): void => {
      this.wanted.set(name, next);
      if (this.hiders === 0) setVariable(process.env, name, next);
    };
    want(value);
    return () => want(before);
  }

  /** Shows the original values to other work of this process, until that is over. */
  hideDuring<T>(work: () => Promise<T>): Promise<T> {
    this.countHider(1);
    return work().finally(() => this.countHider(-1));
  }

  private countHider(change: 1 | -1): void {
    this.hiders += change;
    const values = this.hiders > 0 ? this.originals : this.wanted;
    for (const [name, value] of values) if (process.env[name] !== value) setVariable(process.env, name, value);
  }
}
