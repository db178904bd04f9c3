import type { TestResult } from '@jest/test-result';
import { FixtureTimes } from '../../../api/fixtures/fixture-time';
import type { FileNotes, WithNotes } from '../../../engine/results/types';
import type { WithPlaces } from '../../worker/part-protocol';
import { partsOf } from '../run-files';
import { joinStacks } from './file-errors';

export interface PlacedResult {
  readonly result: TestResult & WithNotes & WithPlaces;
  readonly hasTests: boolean;
}

type ByPosition<Value> = Readonly<Record<number, Value>>;

function unlessEmpty<List extends readonly unknown[]>(list: List): List | undefined {
  return list.length > 0 ? list : undefined;
}

/** Our notes on a file, from those of its parts. Even one with no tests may have been the first to hear of something. */
export function joinNotes(parts: readonly PlacedResult[], own: Pick<FileNotes, 'warnings' | 'secrets'>): FileNotes {
  const all = parts.flatMap(({ result }) => result.jupiter ?? []);
  const working = parts.flatMap(({ result, hasTests }) => (hasTests && result.jupiter) || []);
  const distinct = <Item>(read: (notes: FileNotes) => readonly Item[] | undefined, among = all): Item[] => [
    ...new Map(among.flatMap((notes) => read(notes) ?? []).map((item) => [JSON.stringify(item), item])).values(),
  ];
  const byPosition = <Value>(read: (notes: FileNotes) => ByPosition<Value> | undefined): ByPosition<Value> => {
    const joined: Record<number, Value> = {};
    for (const { result } of parts) {
      for (const [place, value] of Object.entries((result.jupiter && read(result.jupiter)) ?? {})) {
        const position = result.jupiterPlaces ? result.jupiterPlaces[Number(place)]?.position : Number(place);
        if (position !== undefined) joined[position] = value;
      }
    }
    return joined;
  };
  const times = new FixtureTimes();
  for (const time of all.flatMap(({ fixtureTimes = [] }) => fixtureTimes)) times.add(time);
  const outsideTests = unlessEmpty(working.flatMap(({ output }) => output?.outsideTests ?? []));
  const first = working[0] as FileNotes;
  return {
    loaded: true,
    scanGaveUp: undefined,
    untouched: byPosition(({ untouched }) => untouched),
    aliases: byPosition(({ aliases }) => aliases),
    fullErrors: byPosition(({ fullErrors }) => fullErrors),
    namesakes: first.namesakes && byPosition(({ namesakes }) => namesakes),
    output: working.some(({ output }) => output)
      ? { ofTests: byPosition(({ output }) => output?.ofTests), outsideTests }
      : undefined,
    conditions: distinct(({ conditions }) => conditions, working),
    listedLines: first.listedLines,
    fixtureEnvKeys: first.fixtureEnvKeys,
    warnings: [...new Set([...distinct((notes) => notes.warnings), ...own.warnings])],
    slips: unlessEmpty(distinct(({ slips }) => slips)),
    secrets: [...distinct(({ secrets }) => secrets), ...own.secrets],
    writtenIn: distinct(({ writtenIn }) => writtenIn),
    fileError: joinStacks(working.map(({ fileError }) => fileError)),
    fixtureTimes: unlessEmpty(times.take()),
    isParallel: first.isParallel,
    listed: first.listed && byPosition(({ listed }) => listed),
    writtenNames: first.writtenNames && byPosition(({ writtenNames }) => writtenNames),
    inWorker: undefined,
    parts: parts.flatMap(({ result }) => partsOf(result)),
  } satisfies Record<keyof FileNotes, unknown>;
}
