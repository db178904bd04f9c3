const CLASSES = [
  'Array',
  'ArrayBuffer',
  'Date',
  'Error',
  'Map',
  'Object',
  'RegExp',
  'Set',
  'Symbol',
  'Uint8Array',
] as const;

/** The built-ins of the sandbox that tests run in. Values made with them pass `toStrictEqual` and `instanceof`. */
export interface Realm extends Readonly<Pick<typeof globalThis, (typeof CLASSES)[number] | 'AbortController' | 'URL'>> {
  readonly JSON: Pick<JSON, 'parse'>;
}

/** Call this before test code runs, since fake timers replace `Date` and a spy may replace `JSON.parse`. */
export function captureRealm(sandbox: Realm): Realm {
  return {
    ...(Object.fromEntries(CLASSES.map((name) => [name, sandbox[name]])) as unknown as Realm),
    JSON: { parse: sandbox.JSON.parse },
    URL: sandbox.URL ?? URL,
    // Read late, since a set-up file may bring a `fetch` that accepts only its own kind of signal.
    get AbortController(): typeof AbortController {
      return sandbox.AbortController ?? AbortController;
    },
  };
}
