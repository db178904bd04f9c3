import { unmocked } from './unmocked';

/** Defers a `require` to its first use, so that plain tests never pay for it. */
export function lazy<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= unmocked(load));
}
