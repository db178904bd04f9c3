import { pathTo, type Plan } from '../state/plan';
import type { FileNotes, WrittenName } from './types';

/** By position in `tests`, for those whose titles are not what the source has: cases, and what `displayNames` renamed. */
export function writtenNamesOf(tests: readonly Plan[], namesakes: FileNotes['namesakes']): FileNotes['writtenNames'] {
  const names: Record<number, WrittenName> = {};
  for (const [position, test] of tests.entries()) {
    const levels = pathTo(test).slice(1);
    if (test.declared.placeholderFor || levels.every(({ name, declared }) => !declared.data && name === declared.name))
      continue;
    const isWritten = (_: unknown, depth: number): boolean => !levels[depth]?.declared.data;
    const places = namesakes?.[position] ?? levels.map(() => 1);
    names[position] = {
      titles: levels.filter(isWritten).map(({ declared }) => declared.name),
      namesakes: places.filter(isWritten),
    };
  }
  return names;
}
