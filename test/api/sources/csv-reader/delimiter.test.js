const { dataFiles, quietly, saying } = require('../../../helpers/data-files');

const { csv, csvRows } = dataFiles();

test.each([
  [
    'oak;1,5\nelm;2,5\n',
    [
      ['oak', '1,5'],
      ['elm', '2,5'],
    ],
  ],
  ['oak\nelm\nash; yew\n', [['oak'], ['elm'], ['ash; yew']]],
  [
    'a;b,1\nc,2\n',
    [
      ['a;b', '1'],
      ['c', '2'],
    ],
  ],
])('the delimiter of %j is detected', async (content, rows) => expect(await csvRows(content)).toEqual(rows));

test('a file that two delimiters split evenly fails its test', async () => {
  expect(await csvRows('a,b;c\nd,e;f\n')).toContain(
    'the delimiter is ambiguous: commas and semicolons both split its rows evenly',
  );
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
