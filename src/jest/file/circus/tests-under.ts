import type { CircusBlock, CircusTest } from './shapes';

/** The tests beneath a block, in the order of Jest's results. */
export function testsUnder(block: CircusBlock, into: CircusTest[] = []): CircusTest[] {
  for (const child of block.children) {
    if (child.type === 'test') into.push(child);
    else testsUnder(child, into);
  }
  return into;
}
