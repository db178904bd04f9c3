/*
 * Jest finds the place of a console call by counting stack frames, so a wrapper around `console.log` would make it print
 * our line in place of the user's. But each message goes through `BufferedConsole.write`, which leaves whatever function
 * has that name out of the stack.
 */
import { Console } from 'node:console';
import type { OutputChunk } from '../../engine/results/types';
import { messageOf } from '../../support/errors/misuse';

type Hear = (message: OutputChunk) => void;
type Methods = Record<string, unknown>;

interface ConsoleModule {
  readonly BufferedConsole: (new () => Methods) & {
    write(buffer: unknown, type: string, message: string, ...rest: unknown[]): unknown;
  };
  readonly CustomConsole: new () => Methods;
  readonly NullConsole: new () => Methods;
}

const CONSOLE_ENTRY = /[\\/]@jest[\\/]console[\\/]build[\\/]index\.js$/;
const TO_STDERR = ['error', 'warn', 'assert'];

function chunkOf(type: string, message: string): OutputChunk {
  return { stream: TO_STDERR.includes(type) ? 'stderr' : 'stdout', text: `${message}\n` };
}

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

/** Node binds each method of a console, and gives it its name again. */
function isOriginal(method: unknown, name: string): boolean {
  return (
    typeof method === 'function' &&
    method.name === name &&
    Function.prototype.toString.call(method).includes('[native code]')
  );
}

/**
 * The console of `--silent` drops messages unread, so it gets methods that pass them to `hear` alone. Returns the names
 * of those that stay as they are because a set-up file has replaced them.
 */
export function unmute(silent: object, hear: Hear): string[] {
  const [first] = consoleModules();
  if (!first || bypassesJest(silent)) return [];
  const reader = new first.BufferedConsole();
  // In place of the method that keeps every message.
  reader['_log'] = (type: string, message: string): void =>
    hear(chunkOf(type, '  '.repeat(reader['_groupDepth'] as number) + message));
  const muted = Object.getOwnPropertyNames(first.NullConsole.prototype).filter((name) => name !== 'constructor');
  const replaced = muted.filter((name) => !isOriginal(Reflect.get(silent, name), name));
  for (const name of muted.filter((each) => !replaced.includes(each))) {
    Reflect.set(silent, name, (...args: unknown[]): void => {
      try {
        Reflect.apply(reader[name] as () => void, reader, args);
      } catch (error) {
        // Under `--silent` alone this call would not have thrown, and the test would have passed.
        hear(chunkOf('error', `[console.${name} could not print this: ${messageOf(error)}]`));
      }
    });
  }
  return replaced.filter((name) => !('_isMockFunction' in Object(Reflect.get(silent, name))));
}

/** Hears each message that Jest's consoles get, until the function that it returns is called. */
export function tapConsole(hear: Hear): () => void {
  const undoers = consoleModules().map(({ BufferedConsole }) => {
    const { write } = BufferedConsole;
    BufferedConsole.write = (buffer, type, message, ...rest): unknown => {
      hear(chunkOf(type, message));
      return write.call(BufferedConsole, buffer, type, message, ...rest);
    };
    return (): unknown => (BufferedConsole.write = write);
  });
  return () => undoers.forEach((undo) => undo());
}
