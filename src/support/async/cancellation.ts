import { errorWithFrames } from '../errors/stack';

export function scopeEnded(): Error {
  return Object.assign(errorWithFrames('The scope that this signal belongs to has ended.', []), { name: 'AbortError' });
}

/** What is behind a `context.signal`. Most are never read, so the signal and its reason are made on demand. */
export class Cancellation {
  private controller: AbortController | undefined;
  private reason: (() => Error) | undefined;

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
