import type { ChildProcess } from 'node:child_process';
import { unlessItThrows } from '../errors/checks';
import { clearTimeout, setTimeout, spawn, unmocked } from '../loading/unmocked';
import { beforeTermination } from './close-at-exit';

/** How a program ended. */
export type Exit =
  | { readonly kind: 'exited'; readonly code: number }
  | { readonly kind: 'signalled' | 'unstarted'; readonly cause: string }
  | { readonly kind: 'hung' };

interface Program {
  readonly path: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
}

/** In a group of its own, a wrapper script can be killed together with the program that it waits for. */
const HAS_GROUPS = process.platform !== 'win32';

function kill(child: ChildProcess): void {
  // It may just have ended by itself.
  unlessItThrows(() => (HAS_GROUPS && child.pid ? process.kill(-child.pid, 'SIGKILL') : child.kill('SIGKILL')));
}

/** Runs a program with no shell, input or output, and kills it after `ms`. */
export function runProgram({ path, args, env, cwd }: Program, ms: number): Promise<Exit> {
  return new Promise((resolve) => {
    const unstarted = (error: unknown): Exit => ({
      kind: 'unstarted',
      cause: (error as NodeJS.ErrnoException).code ?? 'failed',
    });
    let child: ChildProcess | undefined;
    const stop = (): void => {
      if (child) kill(child);
      finish({ kind: 'hung' });
    };
    const finish = (exit: Exit): void => {
      clearTimeout(timer);
      process.off('exit', stop);
      stopListening();
      resolve(exit);
    };
    // A group of its own does not hear the terminal's Ctrl-C, and would outlive this process.
    const stopListening = beforeTermination(stop);
    process.once('exit', stop);
    const timer = setTimeout(stop, ms);
    try {
      child = unmocked(() => spawn(path, args, { env, cwd, stdio: 'ignore', detached: HAS_GROUPS, windowsHide: true }));
    } catch (error) {
      return finish(unstarted(error));
    }
    child.on('error', (error) => finish(unstarted(error)));
    child.on('exit', (code, signal) =>
      finish(code === null ? { kind: 'signalled', cause: String(signal) } : { kind: 'exited', code }),
    );
  });
}
