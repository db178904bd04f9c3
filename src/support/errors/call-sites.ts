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
