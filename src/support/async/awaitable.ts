/** A value, or a promise of one. */
export type Awaitable<T> = T | PromiseLike<T>;

export function isThenable<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | null | undefined)?.then === 'function';
}

/** Like `then`, but stays synchronous while the value is, so that a block can get its rows as the file loads. */
export function andThen<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return isThenable(value) ? value.then(next) : next(value);
}

/** Maps one item after another, staying synchronous while `step` does. */
export function inTurn<T, U>(items: readonly T[], step: (item: T) => Awaitable<U>): Awaitable<U[]> {
  return items.reduce<Awaitable<U[]>>(
    (earlier, item) => andThen(earlier, (done) => andThen(step(item), (result) => [...done, result])),
    [],
  );
}
