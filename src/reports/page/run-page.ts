import { Merger } from '../audit/merge';
import type { Report } from '../format';
import { PageBuilder } from './builder';
import { writePage } from './document';

interface Part {
  readonly report: Report;
  readonly path?: string;
}

function troubleOf({ complete, failures: [first] = [] }: Report, parts: readonly Part[]): string {
  const hasEnded = parts.every(({ report }) => report.complete);
  if (!complete)
    return `The run is incomplete: ${hasEnded ? 'results are missing' : 'it was stopped, or has not ended yet'}.`;
  return first === undefined ? '' : `${/^The run fails under \w+/.exec(first)?.[0] ?? 'The run fails'}.`;
}

/** Says so if the page shows only a part of the project's tests. */
function extentOf({ shard, someFilesOnly, seed }: Report): string[] {
  return [
    ...(shard ? [`This is shard ${shard.index} of ${shard.count}.`] : []),
    ...(seed === undefined ? [] : [`The tests ran in a random order, with the seed ${seed}.`]),
    ...(someFilesOnly ? ['This run was of only some test files.'] : []),
  ];
}

/** The page of one run, which `merge` has made of `parts`. */
export function writeRunPage(
  report: Report,
  notices: readonly string[],
  write: (piece: string) => void,
  parts: readonly Part[] = [{ report }],
): void {
  const [merger, builder] = [new Merger(), new PageBuilder()];
  for (const part of parts) builder.add(part.report, merger.add(part.report), part.path);
  const page = builder.finish({
    hosts: merger.hosts,
    tests: merger.tests(),
    nowhere: new Map(),
    trouble: troubleOf(report, parts),
    failures: report.failures ?? [],
    notices: [...extentOf(report), ...notices],
  });
  writePage(page, write);
}
