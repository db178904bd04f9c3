/* The ways in which a process can end while it has something open, other than by finishing its tests. */
import { constants } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { realTime } from '../async/deadline';
import { catchUncaught } from '../errors/uncaught';

/** The signals by which a terminal or a CI server asks a process to end. */
const TERMINATION_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/**
 * Calls `act` at the first of these signals, and then lets the signal do what it would have done. Returns the function
 * that stops listening. Call this before starting what `act` cleans up: with no listener, a signal ends Node at once.
 */
export function beforeTermination(act: (signal: NodeJS.Signals) => void): () => void {
  // Windows has no such signals to send again.
  const signals = process.platform === 'win32' ? [] : TERMINATION_SIGNALS;
  const stop = (): void => {
    for (const signal of signals) process.off(signal, listener);
  };
  const listener = (signal: NodeJS.Signals): void => {
    act(signal);
    stop();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of signals) process.prependListener(signal, listener);
  return stop;
}

/** npm passes on the Ctrl-C that the terminal has sent us already. A signal this soon after the first is that one. */
const ECHO = 50;

/** Watch mode reads Ctrl-C and Ctrl-D as keys, and exits at once. */
const QUITTING_KEYS = ['\u0003', '\u0004'];

/** What ends the process: a signal, a key in watch mode, or an error that nothing caught. */
export type Cause = NodeJS.Signals | 'key' | 'error';

export function signalOf(cause: Cause): NodeJS.Signals | undefined {
  return TERMINATION_SIGNALS.find((signal) => signal === cause);
}

export interface ExitHandler {
  /** Never rejects. */
  close(cause: Cause): Promise<unknown>;
  closeWithoutWaiting(): void;
}

interface Catches {
  /** For the main process, where nothing else would catch what a fixture's server throws. */
  readonly uncaughtErrors?: boolean;
  readonly watchKeys?: boolean;
}

function dieOf(signal: NodeJS.Signals): void {
  // Another listener would keep the process alive, and Windows has no such signals to send.
  if (process.listenerCount(signal) === 0 && process.platform !== 'win32') process.kill(process.pid, signal);
  else process.exit(128 + constants.signals[signal]);
}

/** `q` quits only where no prompt or run takes it, which shows in that Jest calls `process.exit` as it handles the key. */
function withExitPutOff(handleKey: () => boolean, onExit: (quit: () => void) => void): boolean {
  const { exit } = process;
  process.exit = ((code?: number) => onExit(() => exit(code))) as typeof exit;
  try {
    return handleKey();
  } finally {
    process.exit = exit;
  }
}

function interceptQuittingKeys(onKey: (quit: () => void) => void): () => void {
  const { stdin } = process;
  const { emit } = stdin;
  stdin.emit = (name: string | symbol, ...args: unknown[]): boolean => {
    const pass = (): boolean => Reflect.apply(emit, stdin, [name, ...args]) as boolean;
    if (name === 'data' && String(args[0]) === 'q') return withExitPutOff(pass, onKey);
    if (name !== 'data' || !QUITTING_KEYS.includes(String(args[0]))) return pass();
    onKey(pass);
    return true;
  };
  return () => void (stdin.emit = emit);
}

/** Closes before the process ends, or at once at a second Ctrl-C. Returns the function that stops watching for that. */
export function closeAtExit(closing: ExitHandler, catches: Catches = {}): () => void {
  let firstAt: number | undefined;
  const end = (cause: Cause, leave: () => void): void => {
    const finish = (): void => {
      stop();
      leave();
    };
    if (firstAt === undefined) {
      firstAt = realTime();
      void closing.close(cause).then(finish);
    } else if (cause === 'key' || realTime() - firstAt > ECHO) {
      closing.closeWithoutWaiting();
      finish();
    }
  };
  const onSignal = (signal: NodeJS.Signals): void => end(signal, () => dieOf(signal));
  const onExit = (): void => closing.closeWithoutWaiting();
  const onUncaught = (error: unknown): void => {
    if (firstAt !== undefined) return;
    end('error', () =>
      process.nextTick(() => {
        throw error;
      }),
    );
  };

  const listeners = [
    ['exit', onExit],
    ...(isMainThread ? TERMINATION_SIGNALS.map((signal) => [signal, onSignal]) : []),
  ] as [string, () => void][];
  for (const [name, listener] of listeners) process.on(name, listener);
  const restoreKeys = catches.watchKeys ? interceptQuittingKeys((quit) => end('key', quit)) : undefined;
  const stopCatching = catches.uncaughtErrors ? catchUncaught(onUncaught) : undefined;
  const stop = (): void => {
    stopCatching?.();
    for (const [name, listener] of listeners) process.off(name, listener);
    restoreKeys?.();
  };
  return stop;
}
