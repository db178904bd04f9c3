const { Project } = require('../../helpers/project');
const { BASE, SUITE, wrapped } = require('../../helpers/report-projects');
const { parseXml } = require('../../helpers/xml');

describe('a metadata function that throws', () => {
  let project, code, stderr;
  beforeAll(async () => {
    const reporter = `['jest-jupiter/reporter', { xml: 'r.xml', metadata() { throw new Error('no key'); } }]`;
    project = new Project('30', {
      'a.test.js': SUITE,
      ...wrapped(`{ ${BASE}, reporters: ['default', ${reporter}] }`),
    });
    ({ code, stderr } = await project.command([]));
  });

  test('fails the run with its message', () => {
    expect([code, stderr]).toEqual([1, expect.stringContaining("The reporter's metadata function failed: no key")]);
  });

  test('leaves the report to be written without its data', () => {
    expect(parseXml(project.read('r.xml')).all('testcase')).toMatchObject([
      { attributes: { name: 'a' }, children: [] },
      { attributes: { classname: 'jest-jupiter' }, children: [{ text: expect.stringContaining('no key') }] },
    ]);
  });
});
