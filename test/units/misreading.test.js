// Files that can be read in more than one way: they are read rightly, refused, or get a notice.
const { encode } = require('iconv-lite');
const { dirname } = require('node:path');
const { csvFileSource, jsonFileSource, methodSource, row } = require('../../build');
const { evaluate } = require('../../build/entries/testkit');
const { resolveSettings } = require('../../build/settings/resolve');
const { scratchFiles } = require('../support/files');

const write = scratchFiles();

/** Each case's arguments or error, or else the error of the whole source; and the notices. */
async function read(source) {
  const { cases, error, warnings } = await evaluate(source);
  return { rows: error?.message ?? cases.map((each) => each.error?.message ?? each.arguments), warnings };
}
const csv = (content, options, name = 'd.csv') => read(csvFileSource(write(name, content), options));
const json = (content, options, name = 'd.json') => read(jsonFileSource(write(name, content), options));
const quietly = (rows) => ({ rows, warnings: [] });
const saying = (...parts) =>
  expect.stringMatching(new RegExp(parts.map((part) => part.replace(/[^\w ]/g, '\\$&')).join('.*')));

describe('a row of quoted empty cells', () => {
  test('is a case', async () => {
    expect(await csv('in,out\na,A\n"",""\n,\n"",\n', { header: true })).toEqual(
      quietly([
        ['a', 'A'],
        ['', ''],
        ['', null],
      ]),
    );
  });

  test('is not the header', async () => {
    expect(await csv('"",""\ntitle,\n"",""\nin,out\na,A\n', { skip: 1, header: true })).toEqual(quietly([['a', 'A']]));
  });

  test('is blank where the types have no empty value, with a notice', async () => {
    expect(await csv('"a","1"\n"",""\n', { types: ['string', 'int'] })).toEqual({
      rows: [['a', 1]],
      warnings: [saying('d.csv:2', 'blank')],
    });
  });
});

test('a header that may be a title gets a notice', async () => {
  expect((await csv('Trees,\nname,height\noak,30\n', { header: true })).warnings).toEqual([
    saying('d.csv:1', 'set skip'),
  ]);
  expect(await csv(',name,\n0,oak,\n', { header: true })).toEqual(quietly([['0', 'oak', null]]));
});

describe('one column', () => {
  const AGENTS = ['Mozilla/5.0 (X11; Linux)', 'Mozilla/5.0 (Windows NT 10.0; Win64; x64)', 'curl/8.0'];

  test.each([
    ['uneven semicolons', AGENTS],
    ['even semicolons in brackets', ['Mozilla/5.0 (X11; Linux)', 'Mozilla/5.0 (iPad; CPU OS 17)']],
    ['commas in brackets', ['point(1, 2)', 'point(3, 4)']],
    ['lists of unlike lengths', ['a=1; b=2', 'a=1; b=2; c=3']],
  ])('with %s asks for the delimiter, which settles it', async (_, lines) => {
    expect((await csv(lines.join('\n'))).rows).toEqual(
      saying('d.csv: the delimiter is ambiguous', 'line 1', "delimiter: '\\t'"),
    );
    expect(await csv(lines.join('\n'), { delimiter: '\t' })).toEqual(quietly(lines.map((line) => [line])));
  });

  test('under a header that names it is one value a row', async () => {
    expect(await csv(['agent', ...AGENTS].join('\n'), { columns: { agent: 'string' } })).toEqual(
      quietly(AGENTS.map((agent) => [{ agent }])),
    );
  });

  test('with one type fails each row that is split, and names the option', async () => {
    expect((await csv('a;1\nb;2\n', { types: ['string'] })).rows).toEqual(
      Array(2).fill(saying('too many values', 'delimiter option')),
    );
  });

  test.each([
    [
      'a;b;c\nd;e\n',
      [
        ['a', 'b', 'c'],
        ['d', 'e'],
      ],
    ],
    ['"f(x",")"\n', [['f(x', ')']]],
    [
      '(,)\n[,]\n',
      [
        ['(', ')'],
        ['[', ']'],
      ],
    ],
    [
      'f(a);1\ng(b);2\n',
      [
        ['f(a)', '1'],
        ['g(b)', '2'],
      ],
    ],
  ])('is not taken for the table %j', async (content, rows) => expect(await csv(content)).toEqual(quietly(rows)));
});

test.each([
  [
    'Smith, John\t42\nDoe, Jane\t37\n',
    {},
    [
      ['Smith, John', '42'],
      ['Doe, Jane', '37'],
    ],
  ],
  ['Smith, John\nDoe, Jane\n', {}, [['Smith, John'], ['Doe, Jane']]],
  ['a,1\n', { types: ['string', 'int'] }, [['a', 1]]],
])('a .tsv has tabs, unless it has none and several columns are wanted: %j', async (content, options, rows) => {
  expect(await csv(content, options, 'd.TSV')).toEqual(quietly(rows));
});

describe('a file with no byte-order mark', () => {
  test.each([
    ...['山田太郎', '田中', '日本', '円', 'さくら', 'カタカナ'].map((text) => ['shift_jis', text]),
    ['gbk', '李'],
    ['big5', '陳'],
    ['euc-kr', '김'],
    ['windows-1251', 'Да'],
    ['windows-1250', 'Wrocław'],
    ['cp850', 'Größe'],
    ['macroman', 'café'],
  ])('in %s asks for the encoding, which settles it: %s', async (encoding, text) => {
    const bytes = encode(`name\n${text}\n`, encoding);
    expect((await csv(bytes)).rows).toEqual(saying('d.csv: line 2', 'encoding option'));
    expect(await csv(bytes, { encoding, header: true })).toEqual(quietly([[text]]));
  });

  test.each([
    'ação',
    '¿Qué año?',
    'Hyvää päivää',
    'Þú ert góður',
    '“I’m here” – rock’n’roll…',
    '5 m² ± ½',
    'µg/m³',
    '«Bonjour» çà et là',
    'äöü',
    'éè',
    'Œuvre',
    '„Öl“',
    'Acme®Pro £5',
  ])('in Windows-1252 is read: %s', async (text) =>
    expect(await csv(encode(`${text}\n`, 'windows-1252'))).toEqual(quietly([[text]])),
  );

  test('in ISO-2022-JP is refused', async () => {
    expect((await csv('\x1b$BEl5~\x1b(B\n')).rows).toEqual(saying('line 1 is in a code page'));
  });

  test('that is not in the given encoding is refused', async () => {
    expect((await csv(encode('a\ncafé\n', 'latin1'), { encoding: 'shift_jis' })).rows).toEqual(
      saying('line 2 is not valid shift_jis'),
    );
  });
});

describe('a number', () => {
  test.each(['9007199254740993', '-9007199254740993.0', '9.007199254740993e15', '1e400', '1e-400'])(
    'that would be another is an error: %s',
    async (text) => {
      const lost = saying(text, 'would lose digits');
      expect((await csv(text, { types: ['number'] })).rows).toEqual([lost]);
      expect((await csv(`[${text}]`, { types: ['json'] })).rows).toEqual([lost]);
      expect((await json(`[${text}]`)).rows).toEqual(saying(text, 'roundNumbers: true'));
      expect(await json(`[${text}]`, { roundNumbers: true })).toEqual(quietly([[JSON.parse(text)]]));
    },
  );

  test.each([
    '9007199254740992',
    '1152921504606846976',
    '1152921504606847000',
    '100000000000000000000000',
    '0.10000000000000001',
    '1.7976931348623157e308',
    '0e400',
  ])('that a double holds is read: %s', async (text) => {
    expect(await csv(text, { types: ['number'] })).toEqual(quietly([[Number(text)]]));
    expect(await json(`[${text}]`)).toEqual(quietly([[Number(text)]]));
  });

  test('with more decimals than a double holds is read, with a notice', async () => {
    const text = '3.14159265358979323846';
    const expected = { rows: [[Math.PI]], warnings: [saying(':1', text, 'would lose digits')] };
    expect(await csv(text, { types: ['number'] })).toEqual(expected);
    expect(await json(`[${text}]`)).toEqual(expected);
  });

  test('in JUPITER_PROPERTIES is checked too, and not quoted', () => {
    const env = { JUPITER_PROPERTIES: '{"id": 9007199254740993}' };
    expect(() => resolveSettings({ rootDir: __dirname }, env)).toThrow(/^\D*would lose digits\D*$/);
  });
});

describe.each([
  ['methodSource', (rows, options) => read(methodSource(() => rows, options))],
  [
    'an async methodSource',
    (rows, options) =>
      read(
        methodSource(async function* () {
          yield* rows;
        }, options),
      ),
  ],
  ['jsonFileSource', (rows, options) => json(JSON.stringify(rows), options)],
])('arrays among the other rows of %s', (_, from) => {
  const ROWS = ['x', ['5'], []];

  test('are spread, with one notice', async () => {
    expect(await from(ROWS)).toEqual({ rows: [['x'], ['5'], []], warnings: [saying('"test"', 'spread: false')] });
  });

  test('are as spread says, with none', async () => {
    expect(await from(ROWS, { spread: false })).toEqual(quietly([['x'], [['5']], [[]]]));
    expect(await from(ROWS, { spread: true })).toEqual(quietly([['x'], ['5'], []]));
  });

  test('need spread to be a boolean', () =>
    expect(() => from(ROWS, { spread: 'no' })).toThrow('spread to be true or false'));
});

test('row(...) is a whole case, with or without spread', async () => {
  expect(await read(methodSource(() => [row(1, 2), [3, 4]]))).toEqual(
    quietly([
      [1, 2],
      [3, 4],
    ]),
  );
  expect(await read(methodSource(() => [row(1, 2), [3, 4]], { spread: false }))).toEqual(quietly([[1, 2], [[3, 4]]]));
});

test.each([
  ['d.json', ' \n', 'd.json is empty'],
  ['d.jsonl', '', 'd.jsonl is empty'],
  ['d.json', '[]', 'd.json holds an empty array'],
  ['d.jsonl', '[\n  {"a": 1}\n]\n', 'd.jsonl holds one JSON value over several lines'],
  ['d.json', '[\n  1,\n]', 'Remove the comma'],
  ['d.json', '[\n  // one\n  1\n]', 'JSON has no comments'],
  ['d.json', "['a']", 'double quotes'],
  ['d.json', '[NaN]', 'finite numbers'],
  ['d.json', '[\n  [1],', 'stops before its last value is closed'],
  ['d.json', '{\n  "a": 1\n}\n{\n  "a": 2\n}\n', 'Put the rows in one array'],
])('%s with %j names the file and the cause', async (name, content, cause) => {
  const { rows } = await json(content, undefined, name);
  expect([rows, rows]).toEqual([saying(name), saying(cause)]);
});

test('a key that a JSON row has twice gets a notice', async () => {
  expect(await json('[{"a": 1, "b": {"a": "}"}},\n{"a": 1, "a": 2}]')).toMatchObject({
    warnings: [saying('d.json:2, column 10', '"a" is there twice')],
  });
});

describe('a properties file', () => {
  const propertiesOf = (text) =>
    Object.fromEntries(resolveSettings({ rootDir: dirname(write('jupiter.properties', text)) }, {}).properties);

  test('keeps the white space that is escaped, and no other', () => {
    const lines = [
      'space=a\\ ',
      'more=a\\   ',
      'tab=\\t',
      'code=a\\u0020 ',
      'break=a\\n',
      'lead=\\ a',
      'folder=C:\\\\  ',
      'bare=a \t',
    ];
    expect(propertiesOf(lines.join('\r\n'))).toMatchObject({
      space: 'a ',
      more: 'a ',
      tab: '\t',
      code: 'a ',
      break: 'a\n',
      lead: ' a',
      folder: 'C:\\',
      bare: 'a',
    });
  });

  test('is refused for a broken \\u, as in Java', () => {
    expect(() => propertiesOf('# C:\\users\nhome=C:\\users')).toThrow(/jupiter.properties:2: .* each backslash twice/);
  });
});

test('a header that is read as a row is told of the option', async () => {
  const { rows } = await csv('name,count\noak,1\nelm,none\n', { types: ['string', 'int'] });
  expect(rows).toEqual([saying('d.csv:1', 'header: true'), ['oak', 1], expect.not.stringContaining('header')]);
});
