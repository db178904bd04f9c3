import { setVariable } from '../../support/system/variables';

interface ScriptTransformer {
  transform(...args: unknown[]): unknown;
  transformAsync(...args: unknown[]): Promise<unknown>;
}

/** Where jest-runtime keeps its transformer: at first in a field of its own, and in later releases in a cache. */
export interface TransformingRuntime {
  readonly _scriptTransformer?: ScriptTransformer;
  readonly transformCache?: { readonly scriptTransformer?: ScriptTransformer };
}

/** Babel chooses its plugins by these, and with other values may make code that Jest cannot run. */
const READ_BY_BABEL = ['NODE_ENV', 'BABEL_ENV'];

/**
 * Changes the variables of Node's own process for `withEnv`. Jest's transformers run in that process whenever a test
 * loads a module, so they are shown the original values.
 */
export class RealEnvironment {
  private readonly originals = new Map<string, string | undefined>();
  private readonly wanted = new Map<string, string | undefined>();
  private transformer: ScriptTransformer | undefined;
  private transformsUnderWay = 0;

  /** Never called under our environments alone, which are not given the runtime. */
  hideFrom(runtime: TransformingRuntime): void {
    this.transformer = runtime._scriptTransformer ?? runtime.transformCache?.scriptTransformer;
  }

  /** Returns the function that undoes it. */
  set(name: string, value: string | undefined): () => void {
    if (!this.transformer && READ_BY_BABEL.includes(name)) return () => undefined;
    if (this.transformer && this.originals.size === 0) this.wrap(this.transformer);
    const before = this.wanted.has(name) ? this.wanted.get(name) : process.env[name];
    if (!this.originals.has(name)) this.originals.set(name, before);
    const want = (next: string | undefined): void => {
      this.wanted.set(name, next);
      if (this.transformsUnderWay === 0) setVariable(process.env, name, next);
    };
    want(value);
    return () => want(before);
  }

  private wrap(transformer: ScriptTransformer): void {
    const { transform, transformAsync } = transformer;
    transformer.transform = (...args): unknown => {
      this.countTransform(1);
      try {
        return transform.apply(transformer, args);
      } finally {
        this.countTransform(-1);
      }
    };
    transformer.transformAsync = (...args): Promise<unknown> => {
      this.countTransform(1);
      return transformAsync.apply(transformer, args).finally(() => this.countTransform(-1));
    };
  }

  private countTransform(change: 1 | -1): void {
    this.transformsUnderWay += change;
    const values = this.transformsUnderWay > 0 ? this.originals : this.wanted;
    for (const [name, value] of values) if (process.env[name] !== value) setVariable(process.env, name, value);
  }
}
