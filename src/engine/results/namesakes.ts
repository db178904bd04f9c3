import { pathTo, type Plan } from '../state/plan';
import type { FileNotes } from './types';

interface Name {
  count: number;
  readonly beneath: Map<string, Name>;
}

function nameAt({ beneath }: Name, name: string): Name {
  if (!beneath.has(name)) beneath.set(name, { count: 0, beneath: new Map() });
  return beneath.get(name) as Name;
}

/**
 * By position in `tests`, the place of each test among those with its titles, as written: one number from 1 for each
 * title. It is left out where all are 1. Order, filters and conditions do not change it, nor whether cases were made.
 */
export function namesakesOf(root: Plan, tests: readonly Plan[]): FileNotes['namesakes'] {
  const places = new Map<Plan, number>();
  const visit = (parent: Plan, at: Name): void => {
    // Plain blocks with one name count as one block, and come first.
    const isPlainBlock = ({ declared, parameterized }: Plan): boolean => declared.kind !== 'test' && !parameterized;
    const blockNames = new Set(parent.children.filter(isPlainBlock).map(({ name }) => name));
    for (const child of parent.children) {
      const own = nameAt(at, child.name);
      const place = isPlainBlock(child)
        ? 1
        : (own.count += 1) + Number(child.parameterized && blockNames.has(child.name));
      if (place > 1) places.set(child, place);
      if (!child.isLeaf) visit(child, isPlainBlock(child) ? own : { count: 0, beneath: new Map() });
    }
  };
  visit(root, { count: 0, beneath: new Map() });
  if (places.size === 0) return undefined;
  const placesOf = (test: Plan): number[] => pathTo(test).map((level) => places.get(level) ?? 1);
  const all = tests.map((test, position) => [position, placesOf(test).slice(1)] as const);
  return Object.fromEntries(all.filter(([, numbers]) => numbers.some((number) => number > 1)));
}
