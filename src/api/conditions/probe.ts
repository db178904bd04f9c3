import type { Awaitable } from '../../support/async/awaitable';
import { unmocked } from '../../support/loading/unmocked';
import type { Context } from '../annotations/types';
import { fileOf } from '../test-file/test-file';

/** Asks the outside world once for every test that has the same question. */
export function shareProbe<T>(context: Context, question: string, ask: () => Awaitable<T>): Awaitable<T> {
  const { probes } = fileOf(context);
  if (!probes.has(question)) probes.set(question, unmocked(ask));
  return probes.get(question) as Awaitable<T>;
}
