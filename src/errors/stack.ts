import { dirname, sep } from 'node:path';

const OWN_FOLDER = dirname(__dirname) + sep;
const FRAME = /^\s+at /;
const FOREIGN_FRAME = /[\\/]node_modules[\\/](?:@jest[\\/]|jest-)|\bnode:|<anonymous>\)?$|\(index \d+\)$/;

/** Errors cross the sandbox boundary, where `instanceof Error` is false. */
export function isError(value: unknown): value is Error {
  const candidate = value as Partial<Error> | null | undefined;
  return typeof candidate?.message === 'string' && typeof candidate.stack === 'string';
}

function isOwnFrame(line: string): boolean {
  return FRAME.test(line) && line.includes(OWN_FOLDER);
}

/** Every frame of an error, without its message. */
export function framesOf(error: Error): string[] {
  return (error.stack ?? '').split('\n').filter((line) => FRAME.test(line));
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

/** The file and line of the first frame in the user's code. */
export function locationOf(error: Error): { file: string; line: number } | undefined {
  const frame = userFrames(error)[0] ?? '';
  const match = /^\s+at (?:async )?(?:.*? \((?=.*\)$))?(.+):(\d+):\d+\)?$/.exec(frame);
  return match ? { file: match[1] as string, line: Number(match[2]) } : undefined;
}
