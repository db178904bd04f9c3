import { errorWithFrames } from '../errors/stack';

const SCOPE_ENDED =
  'The scope that this signal belongs to has ended. ' +
  "Work that was given context.signal must expect that: catch its promise, or give a child process an 'error' listener.";

export function scopeEnded(): Error {
  return Object.assign(errorWithFrames(SCOPE_ENDED, []), { name: 'AbortError' });
}

/** What is behind a `context.signal`. Most are never read, so the signal and its reason are made on demand. */
export class Cancellation {
  private controller: AbortController | undefined;
  private reason: (() => Error) | undefined;

  get isAborted(): boolean {
    return this.reason !== undefined;
  }

  signal(realm: { readonly AbortController: typeof AbortController }): AbortSignal {
    this.controller ??= new realm.AbortController();
    if (this.reason && !this.controller.signal.aborted) this.controller.abort(this.reason());
    return this.controller.signal;
  }

  abort(reason: () => Error): void {
    if (this.reason) return;
    this.reason = reason;
    this.controller?.abort(reason());
  }
}
