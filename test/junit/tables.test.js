const api = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { scratchFiles } = require('../helpers/files');

const table = (name) => require(`../data/junit/${name}.json`).cases;
const write = scratchFiles();

/** What the annotations come to, or 'error' whether that shows at declaration or in the plan. */
async function planned(annotations, read, options) {
  let result;
  try {
    result = await evaluate(annotations(), options);
  } catch (error) {
    return error.name === 'Error' ? 'error' : error;
  }
  return [result, ...result.cases].some(({ outcome }) => outcome === 'failed') ? 'error' : read(result);
}

const rowsOf = ({ cases }) => cases.map((each) => each.arguments);
const runOrSkip = ({ enabled }) => (enabled ? 'run' : 'skip');

test.each(table('variable-matching'))('variable matching $id', async ({ value, matches, enabledIf, disabledIf }) => {
  const values = value === null ? {} : { NAME: value };
  const both = (name, options) => planned(() => [api[name]('NAME', matches)], runOrSkip, options);
  expect(await both('enabledIfEnv', { env: values })).toBe(enabledIf);
  expect(await both('disabledIfEnv', { env: values })).toBe(disabledIf);
  expect(await both('enabledIfProperty', { properties: values })).toBe(enabledIf);
  expect(await both('disabledIfProperty', { properties: values })).toBe(disabledIf);
});

test.each(table('tag-expressions'))('tag expression $expression', async ({ expression, error, results }) => {
  const options = { settings: { tags: expression } };
  if (error) await expect(evaluate([], options)).rejects.toThrow(/bad tag expression.*column \d+/);
  for (const { tags, matches } of error ? [] : results) {
    const { enabled } = await evaluate(tags.length > 0 ? [api.tag(...tags)] : [], options);
    expect({ tags, matches: enabled }).toEqual({ tags, matches });
  }
});

test.each(table('tag-names'))('tag name $tag', async ({ tag, valid, normalized }) => {
  expect(
    await planned(
      () => [api.tag(tag)],
      ({ tags }) => tags,
    ),
  ).toEqual(valid ? [normalized] : 'error');
});

test.each(table('deactivation-patterns'))('deactivating $name by $pattern', async ({ pattern, name, deactivated }) => {
  const never = api.extendWith({ name, condition: () => ({ enabled: false }) });
  expect((await evaluate([never], { settings: { deactivate: pattern ?? undefined } })).enabled).toBe(deactivated);
});

const OPTION_NAMES = {
  delimiterString: 'delimiter',
  quoteCharacter: 'quote',
  ignoreLeadingAndTrailingWhitespace: 'trim',
  useHeadersInDisplayName: 'header',
  numLinesToSkip: 'skip',
};
const renamed = (options) =>
  Object.fromEntries(Object.entries(options).map(([name, value]) => [OPTION_NAMES[name] ?? name, value]));

test.each(table('csv-source'))('csvSource $id', async ({ lines, textBlock, options, rows, titles, error }) => {
  const source = () => [api.csvSource(lines ?? textBlock, { ...renamed(options), ...(!lines && { comment: '#' }) })];
  expect(await planned(source, rowsOf)).toEqual(error ? 'error' : rows);
  if (titles) expect(await planned(source, ({ cases }) => cases.map(({ name }) => name))).toEqual(titles);
});

test.each(table('csv-file-source'))('csvFileSource $id', async ({ id, content, options, rows, error }) => {
  const source = () => [api.csvFileSource(write(`${id}.csv`, content), { ...renamed(options), comment: '#' })];
  expect(await planned(source, rowsOf)).toEqual(error ? 'error' : rows);
});

test.each(table('display-names'))('title $id', async (recorded) => {
  const { kind, pattern, displayName, parameterNames, index, totalRepetitions, title, error } = recorded;
  const annotations = () => [
    ...(kind === 'repeated'
      ? [api.repeated(totalRepetitions)]
      : [api.methodSource(() => Array(index).fill(recorded.arguments)), api.argumentNames(...parameterNames)]),
    ...(pattern === null ? [] : [api.caseTitle(pattern)]),
  ];
  expect(await planned(annotations, ({ cases }) => cases[index - 1].name, { name: displayName })).toBe(
    error ? 'error' : title,
  );
});

const TYPES = {
  boolean: ['boolean', (value) => value],
  int: ['int', (value) => value],
  double: ['number', Number],
  BigInteger: ['bigint', BigInt],
  LocalDate: ['date', (value) => new Date(`${value}T00:00:00Z`)],
  Instant: ['date', (value) => new Date(value)],
};

test.each(table('conversions'))('converting $text to $type', async ({ text, type, constants, value, error }) => {
  const [ours, expected] = TYPES[type] ?? [constants, (name) => name];
  const source = () => [api.csvSource([text === null ? ',x' : `'${text}',x`], { types: [ours, 'string'] })];
  expect(await planned(source, rowsOf)).toEqual(error ? 'error' : [[expected(value), 'x']]);
});
