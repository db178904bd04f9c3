type Handler = (error: unknown) => void;

/** The innermost comes last. */
const handlers: Handler[] = [];

function onUncaught(error: unknown): void {
  // Another listener has the say: the user's, or that of circus, which fails a test.
  if (process.listenerCount('uncaughtException') > 1) return;
  const handle = handlers.at(-1);
  if (handle) return handle(error);
  // Circus had set this listener aside when it was removed, and has put it back.
  throw error;
}

/** Hands `handle` each error that would otherwise end the process, until the returned function is called. */
export function catchUncaught(handle: Handler): () => void {
  if (handlers.push(handle) === 1) process.on('uncaughtException', onUncaught);
  return (): void => {
    if (handlers.includes(handle)) handlers.splice(handlers.indexOf(handle), 1);
    if (handlers.length === 0) process.off('uncaughtException', onUncaught);
  };
}

/** Call it after each test file. Jest 29 removes every listener as a file starts, and puts none back. */
export function resumeCatching(): void {
  if (handlers.length > 0 && !process.listeners('uncaughtException').includes(onUncaught))
    process.on('uncaughtException', onUncaught);
}
