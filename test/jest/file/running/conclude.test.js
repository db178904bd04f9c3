const { IMPORTS, run, VERSIONS } = require('../../../helpers/project');

const FILES = {
  'data/d.csv': 'n\n\n1\n2\n',
  'a.test.js': `${IMPORTS}
        const shared = new Error('shared');
        const rows = csvFileSource('<rootDir>/data/d.csv', { header: true });
        test('csv', [rows], () => { throw shared; });
        test('assert', [rows], (n) => require('assert').equal(n, '1'));
        test('slow', [valueSource(row().with(timeout(10)), row().with(timeout(20)))], () => new Promise(() => {}));`,
};

describe.each(VERSIONS)('the error of a case, on Jest %s', (version) => {
  let errors, stderr;
  beforeAll(async () => {
    ({ errors, stderr } = await run(version, FILES));
  });

  test('names its own CSV line alone, even when another case threw the same object', () => {
    expect(errors['csv [1] n = 1'].match(/This case is from .*/g)).toEqual(['This case is from data/d.csv:3']);
    expect(errors['csv [2] n = 2'].match(/This case is from .*/g)).toEqual(['This case is from data/d.csv:4']);
  });

  test("names its CSV line before the code frame when it comes from Node's assert", () => {
    expect(stderr).toMatch(/● assert › \[2\] n = 2[^●]*This case is from data\/d.csv:4[^●]*> 5 \|/);
  });

  test('gives its own timeout', () => {
    expect([errors['slow [1]'], errors['slow [2]']]).toEqual([
      expect.stringContaining('of 10 ms'),
      expect.stringContaining('of 20 ms'),
    ]);
  });
});
