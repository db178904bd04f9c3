/** Visits everything that can be reached, each after all that it leads to. A long chain would overflow a recursion. */
export function inPostOrder<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>, seen: Set<T> = new Set()): T[] {
  const ordered: T[] = [];
  const trail: [item: T, rest: Iterator<T>][] = [];
  const enter = (item: T): void => {
    if (!seen.has(item)) trail.push([item, next(item)[Symbol.iterator]()]);
    seen.add(item);
  };
  for (const start of starts) {
    enter(start);
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      const step = top[1].next();
      if (!step.done) enter(step.value);
      else ordered.push((trail.pop() as typeof top)[0]);
    }
  }
  return ordered;
}

/** The groups whose members all lead to each other, and so lie on cycles. This is Kosaraju's method. */
export function cyclicGroups<T>(items: readonly T[], next: (item: T) => readonly T[]): T[][] {
  const sources = new Map<T, T[]>(items.map((item) => [item, []]));
  for (const item of items) for (const target of next(item)) sources.get(target)?.push(item);
  const seen = new Set<T>();
  return inPostOrder(items, next)
    .reverse()
    .map((item) => inPostOrder([item], (each) => sources.get(each) ?? [], seen))
    .filter(([first, second]) => second !== undefined || (first !== undefined && next(first).includes(first)));
}

/** One cycle within such a group, with its first member at both ends. */
export function cycleIn<T>(group: readonly T[], start: T, next: (item: T) => readonly T[]): T[] {
  const members = new Set(group);
  const cameFrom = new Map<T, T>();
  const queue = [start];
  for (const item of queue) {
    for (const target of next(item).filter((each) => members.has(each) && !cameFrom.has(each))) {
      cameFrom.set(target, item);
      queue.push(target);
    }
  }
  const backwards = [start];
  do backwards.push(cameFrom.get(backwards.at(-1) as T) as T);
  while (backwards.at(-1) !== start);
  return backwards.reverse();
}
