/** The built-ins of the sandbox that tests run in. Values made with them pass `toStrictEqual` and `instanceof`. */
export interface Realm {
  readonly Array: ArrayConstructor;
  readonly Date: DateConstructor;
  readonly Error: ErrorConstructor;
  readonly JSON: Pick<JSON, 'parse'>;
  readonly Object: ObjectConstructor;
  readonly Symbol: SymbolConstructor;
  readonly URL: typeof URL;
}

/** Call this before test code runs, since fake timers replace `Date` and a spy may replace `JSON.parse`. */
export function captureRealm({ Array, Date, Error, JSON, Object, Symbol, URL = globalThis.URL }: Realm): Realm {
  return { Array, Date, Error, JSON: { parse: JSON.parse }, Object, Symbol, URL };
}
