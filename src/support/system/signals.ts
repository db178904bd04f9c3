/** The signals by which a terminal or a CI server asks a process to end. */
export const TERMINATION_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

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
