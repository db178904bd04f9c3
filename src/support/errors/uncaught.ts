/**
 * Makes `handle` the only listener for errors that nothing catches, until the returned function is called. Jest's workers
 * have a listener that exits.
 */
export function catchUncaught(handle: (error: unknown) => void): () => void {
  const others = process.listeners('uncaughtException');
  process.removeAllListeners('uncaughtException').on('uncaughtException', handle);
  return (): void => {
    for (const listener of others) process.on('uncaughtException', listener);
    process.off('uncaughtException', handle);
  };
}
