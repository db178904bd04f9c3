import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OWN_FOLDER } from '../loading/unmocked';

/** A line of a message can start with "at" too, but does not end in a place. */
const FRAME = /^\s+at .*(?::\d+|<anonymous>|native|\(index \d+)\)?\s*$/;
const FOREIGN_FRAME = /[\\/]node_modules[\\/](?:@jest[\\/]|jest-)|\bnode:|<anonymous>\)?$|\(index \d+\)$/;

/** Errors cross the sandbox boundary, where `instanceof Error` is false. */
export function isError(value: unknown): value is Error {
  const candidate = value as Partial<Error> | null | undefined;
  return typeof candidate?.message === 'string' && typeof candidate.stack === 'string';
}

function isOwnFrame(line: string): boolean {
  return FRAME.test(line) && line.includes(OWN_FOLDER);
}

/** Writes the paths of a text's stack frames with `/`, as CI servers expect them. */
export function withSlashesInFrames(text: string): string {
  if (sep === '/') return text;
  return text.replace(/^.*\\.*$/gm, (line) => (FRAME.test(line) ? line.replaceAll('\\', '/') : line));
}

/** A stack's text and its frames. */
export function splitStack({ stack = '' }: Error): [header: string, frames: string[]] {
  const lines = stack.split('\n');
  const first = lines.findIndex((line) => FRAME.test(line));
  if (first < 0) return [stack, []];
  return [lines.slice(0, first).join('\n').trimEnd(), lines.filter((line) => FRAME.test(line))];
}

/** Every frame of an error, without its message. */
export function framesOf(error: Error): string[] {
  return splitStack(error)[1];
}

/** The frames that belong to neither Node, Jest nor this package. */
export function userFrames(error: Error): string[] {
  return framesOf(error).filter((line) => !isOwnFrame(line) && !FOREIGN_FRAME.test(line));
}

/** Takes this package out of a stack, so that Jest's code frame shows the user's line. */
export function dropOwnFrames<T>(thrown: T): T {
  if (isError(thrown) && thrown.stack?.includes(OWN_FOLDER)) {
    const kept = thrown.stack.split('\n').filter((line) => !isOwnFrame(line));
    Reflect.set(thrown, 'stack', kept.join('\n'));
  }
  return thrown;
}

export function errorWithFrames(message: string, frames: readonly string[]): Error {
  const error = new Error(message);
  error.stack = [`Error: ${message}`, ...frames].join('\n');
  return error;
}

/** Gives a copy of an error the `cause` and `errors` of the original, which are not enumerable. */
export function withCausesOf(original: Error, copy: Error): Error {
  for (const key of ['cause', 'errors']) {
    const value: unknown = Reflect.get(original, key);
    if (value !== undefined) Reflect.set(copy, key, value);
  }
  return copy;
}

/** The file and line of each frame in the user's code, innermost first. */
export function placesOf(error: Error): { file: string; line: number }[] {
  return userFrames(error).flatMap((frame) => {
    const [, place, line] = /^\s+at (?:async )?(?:.*? \((?=.*\)$))?(.+):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = place?.startsWith('file:') ? fileURLToPath(place) : place;
    return file && isAbsolute(file) ? [{ file, line: Number(line) }] : [];
  });
}
