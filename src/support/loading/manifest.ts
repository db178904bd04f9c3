import { existsSync, readFileSync } from 'node:fs';
import { unmocked } from './unmocked';

/** The fields of the `package.json` at `path`, or undefined if there is none. Throws if it is not JSON. */
export function readManifest(path: string): Readonly<Record<string, unknown>> | undefined {
  // `trim` also takes off a byte order mark.
  return unmocked(() => (existsSync(path) ? Object(JSON.parse(readFileSync(path, 'utf8').trim())) : undefined));
}
