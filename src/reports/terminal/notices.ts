import { simulatedFacts } from '../../settings/host/facts';
import type { Settings } from '../../settings/types';
import { misspeltVariables } from '../../settings/variables';
import { ASSUMPTION } from '../../support/errors/abort';
import { suggest } from '../../support/errors/suggest';
import { matchesWildcard } from '../../support/text/wildcard';
import { distinctSettings, type RanFile } from '../run';

function nothingSelected(files: readonly RanFile[], settings: readonly Settings[]): string[] {
  const filters = settings.flatMap(({ tags, testList }) => [
    ...(tags ? [`the tags "${tags.source}"`] : []),
    ...(testList ? [`the test list ${testList.path}`] : []),
  ]);
  const hasSelected = ({ tests }: RanFile): boolean => tests.some(({ result }) => result.outcome !== 'deselected');
  if (filters.length === 0 || files.some(hasSelected)) return [];
  return [`No test was selected by ${[...new Set(filters)].join(' and ')}, so nothing ran.`];
}

function unmatchedPatterns(files: readonly RanFile[], settings: readonly Settings[]): string[] {
  const names = [...new Set(files.flatMap(({ notes }) => notes?.conditions ?? []))];
  return (['deactivate', 'failOnSkip'] as const).flatMap((setting) => {
    const known = setting === 'failOnSkip' ? [...names, ASSUMPTION] : names;
    return settings
      .flatMap((each) => each[setting])
      .filter((pattern) => !known.some((name) => matchesWildcard(pattern, name)))
      .map((pattern) => `${setting}: "${pattern}" matches no condition. ${suggest(pattern, known)}`);
  });
}

function unmatchedLines(files: readonly RanFile[], settings: readonly Settings[]): string[] {
  const lists = new Map(settings.flatMap(({ testList }) => (testList ? [[testList.path, testList] as const] : [])));
  return [...lists.values()].flatMap(({ path, entries }) => {
    const using = files.filter((file) => file.settings?.testList?.path === path);
    const matched = new Set(using.flatMap(({ notes }) => notes?.listedLines ?? []));
    return entries
      .filter(({ line }) => !matched.has(line))
      .map(({ line, name }) => `${path}:${line}: "${name}" matches no test. Give the full name, with its blocks.`);
  });
}

/** What the user should know about a run besides its results. `isFull` is whether Jest itself left nothing out. */
export function noticesOf(files: readonly RanFile[], isFull: boolean): string[] {
  const settings = distinctSettings(files);
  const simulated = settings
    .map(({ properties }) =>
      simulatedFacts(properties)
        .map((name) => `${name}=${properties.get(name)}`)
        .join(', '),
    )
    .filter(Boolean);
  const sawEverything = isFull && files.every(({ notes }) => notes?.loaded);
  const notices = [
    ...simulated.map((facts) => `The host is simulated: ${facts}.`),
    ...misspeltVariables(process.env),
    ...nothingSelected(files, settings),
    ...(sawEverything ? [...unmatchedPatterns(files, settings), ...unmatchedLines(files, settings)] : []),
    ...files.flatMap(({ path, notes, redact }) =>
      (notes?.warnings ?? []).map((warning) => `${path}: ${redact(warning)}`),
    ),
  ];
  return [...new Set(notices)];
}
