/*
 * Jest finds the place of a console call by counting stack frames, so a wrapper around `console.log` would make it print
 * our line in place of the user's. But each message goes through `BufferedConsole.write`, which leaves whatever function
 * has that name out of the stack.
 */
import { Console } from 'node:console';
import type { OutputChunk } from '../../../engine/results/types';

type Methods = Record<string, unknown>;

interface ConsoleModule {
  readonly BufferedConsole: (new () => Methods) & {
    write(buffer: unknown, type: string, message: string, ...rest: unknown[]): unknown;
  };
  readonly CustomConsole: new () => Methods;
}

const CONSOLE_ENTRY = /[\\/]@jest[\\/]console[\\/]build[\\/]index\.js$/;
const TO_STDERR = ['error', 'warn', 'assert'];

/** A project's own runner may bring a second copy. */
function consoleModules(): ConsoleModule[] {
  const paths = Object.keys(require.cache).filter((path) => CONSOLE_ENTRY.test(path));
  return paths.map((path) => require(path) as ConsoleModule);
}

/** Whether a set-up file has put one of Node's consoles in the place of Jest's. */
export function bypassesJest(given: unknown): boolean {
  const isJests = ({ BufferedConsole, CustomConsole }: ConsoleModule): boolean =>
    [BufferedConsole, CustomConsole].some(({ prototype }) =>
      Object.prototype.isPrototypeOf.call(prototype, given as object),
    );
  return given instanceof Console && !consoleModules().some(isJests);
}

/** The console of `--silent` drops messages unread, so it gets the methods of one that only keeps them. */
export function unmute(silent: object): void {
  const [first] = consoleModules();
  if (!first || bypassesJest(silent)) return;
  for (const [name, method] of Object.entries(new first.BufferedConsole())) {
    const own: unknown = Reflect.get(silent, name);
    // Node binds a console's methods. Any other is a mock from a set-up file.
    const isOriginal = typeof own === 'function' && Function.prototype.toString.call(own).includes('[native code]');
    if (isOriginal) Reflect.set(silent, name, method);
  }
}

/** Hears each message that Jest's consoles get, until the function that it returns is called. */
export function tapConsole(hear: (message: OutputChunk) => void): () => void {
  const undoers = consoleModules().map(({ BufferedConsole }) => {
    const { write } = BufferedConsole;
    BufferedConsole.write = (buffer, type, message, ...rest): unknown => {
      hear({ stream: TO_STDERR.includes(type) ? 'stderr' : 'stdout', text: `${message}\n` });
      return write.call(BufferedConsole, buffer, type, message, ...rest);
    };
    return (): unknown => (BufferedConsole.write = write);
  });
  return () => undoers.forEach((undo) => undo());
}
