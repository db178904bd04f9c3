const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { failures, Project } = require('../../../helpers/project');

const data = (name) => readFileSync(join(__dirname, '../../../data/released-titles', name), 'utf8');

describe('with the snapshots that the first release wrote', () => {
  const snapshots = data('titles.snap.txt');
  let result;
  beforeAll(async () => {
    const files = { 'a.test.js': data('titles.suite.js'), '__snapshots__/a.test.js.snap': snapshots };
    result = await new Project('30', files).jest(['--ci']);
  });

  test('no test fails', () => {
    expect(failures(result)).toEqual([]);
  });

  test('every test has the title that it had then', () => {
    expect(
      result.list.map(({ fullName }) => fullName.replaceAll('\\', '\\\\')).filter((name) => !snapshots.includes(name)),
    ).toEqual([]);
  });

  test('every snapshot is matched', () => {
    expect(result.json.snapshot).toMatchObject({ matched: snapshots.match(/^exports.*/gm).length, unchecked: 0 });
  });
});
