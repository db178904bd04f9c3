/** The built-ins of the sandbox that tests run in. Values made with them pass `toStrictEqual` and `instanceof`. */
export interface Realm {
  readonly AbortController: typeof AbortController;
  readonly Array: ArrayConstructor;
  readonly ArrayBuffer: ArrayBufferConstructor;
  readonly Date: DateConstructor;
  readonly Error: ErrorConstructor;
  readonly JSON: Pick<JSON, 'parse'>;
  readonly Map: MapConstructor;
  readonly Object: ObjectConstructor;
  readonly RegExp: RegExpConstructor;
  readonly Set: SetConstructor;
  readonly Symbol: SymbolConstructor;
  readonly Uint8Array: Uint8ArrayConstructor;
  readonly URL: typeof URL;
}

/** Call this before test code runs, since fake timers replace `Date` and a spy may replace `JSON.parse`. */
export function captureRealm(sandbox: Realm): Realm {
  const {
    Array,
    ArrayBuffer,
    Date,
    Error,
    JSON,
    Map,
    Object,
    RegExp,
    Set,
    Symbol,
    Uint8Array,
    URL = globalThis.URL,
  } = sandbox;
  return {
    ...{
      Array,
      ArrayBuffer,
      Date,
      Error,
      JSON: { parse: JSON.parse },
      Map,
      Object,
      RegExp,
      Set,
      Symbol,
      Uint8Array,
      URL,
    },
    // Read late, since a set-up file may bring a `fetch` that accepts only its own kind of signal.
    get AbortController(): typeof AbortController {
      return sandbox.AbortController ?? AbortController;
    },
  };
}
