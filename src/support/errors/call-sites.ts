import { fileURLToPath } from 'node:url';

/** Does `work` with `format` in the place of whatever turns stack traces into text, such as Jest's source maps. */
export function withStackFormat<T>(format: (error: Error, sites: NodeJS.CallSite[]) => unknown, work: () => T): T {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { stackTraceLimit: Infinity, prepareStackTrace: format });
  try {
    return work();
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** Does `work` while the errors of one realm are made with no frames, which is many times quicker. */
export function withoutStackTraces(realmError: ErrorConstructor, work: () => void): void {
  const { stackTraceLimit } = realmError;
  // Unlike an assignment, this does not throw where the built-in objects are frozen.
  Reflect.set(realmError, 'stackTraceLimit', 0);
  try {
    work();
  } finally {
    Reflect.set(realmError, 'stackTraceLimit', stackTraceLimit);
  }
}

/** The calls that led here, innermost first. */
export function callSites(): NodeJS.CallSite[] {
  return withStackFormat(
    (_, sites) => sites,
    () => new Error().stack as unknown as NodeJS.CallSite[],
  );
}

export function fileOfSite(site: NodeJS.CallSite): string {
  const name = site.getFileName() ?? '';
  return name.startsWith('file:') ? fileURLToPath(name) : name;
}
