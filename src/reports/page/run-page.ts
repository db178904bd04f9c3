import { Merger } from '../audit/merge';
import type { Report } from '../format';
import type { Remarks } from '../run';
import { PageBuilder } from './builder';
import { writePage } from './document';

function troubleOf({ complete }: Report, { failures }: Remarks): string {
  if (!complete) return 'The run is incomplete: it was stopped, or has not ended yet.';
  return failures.length > 0 ? 'A setting fails the run.' : '';
}

/** Says so if the page shows only a part of the project's tests. */
function extentOf({ shard, someFilesOnly }: Report): string[] {
  return [
    ...(shard ? [`This is shard ${shard.index} of ${shard.count}.`] : []),
    ...(someFilesOnly ? ['This run was of only some test files.'] : []),
  ];
}

/** The page of one run. */
export function writeRunPage(report: Report, remarks: Remarks, write: (piece: string) => void): void {
  const [merger, builder] = [new Merger(), new PageBuilder()];
  builder.add(report, merger.add(report));
  const tests = merger.tests();
  const page = builder.finish({
    hosts: merger.hosts,
    tests,
    nowhere: new Map(tests.filter(({ ran }) => ran.length === 0).map((test) => [test, 'unexcused'])),
    trouble: troubleOf(report, remarks),
    remarks: { ...remarks, notices: [...extentOf(report), ...remarks.notices] },
  });
  writePage(page, write);
}
