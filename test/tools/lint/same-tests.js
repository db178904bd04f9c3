const { basename } = require('node:path');
const { lintFix } = require('../../helpers/lint');
const { failures, Project } = require('../../helpers/project');
const { CONVERTED, fileFor, LEFT } = require('./spellings');

/** A simulated host changes only what conditions see, so this makes `process` and `os` agree with it. */
const FAKE_HOST = `const { 'os.name': platform, 'os.arch': arch, 'node.version': node } = JSON.parse(process.env.HOST);
  Object.defineProperties(process, {
    platform: { value: platform, configurable: true }, arch: { value: arch }, versions: { value: { ...process.versions, node } } });
  jest.doMock('node:os', () => ({ platform: () => platform }));`;

/** Runs every spelling before and after the fix. Each row is a platform, an architecture, Node's version and the value of X. */
function testSameTests(version, situations) {
  const bodies = Object.values({ ...CONVERTED, ...LEFT }).map(([body]) => fileFor(body));
  const projectOf = (texts) =>
    new Project(
      version,
      {
        ...Object.fromEntries(texts.map((text, index) => [`${index}.test.js`, text])),
        'fake-host.js': FAKE_HOST,
        'hooks.js': `exports.setXInHook = () => beforeAll(() => void (process.env.X = 'set'));`,
        'sets-x.js': `process.env.X = 'set';`,
      },
      { setupFiles: ['./trace.cjs', './fake-host.js'] },
    );
  let before, after;
  beforeAll(() => {
    [before, after] = [bodies, bodies.map((text) => lintFix('prefer-condition', text).output)].map(projectOf);
  });

  test.each(situations)(
    'on %s, %s and Node %s with X = %p, the same tests run after the fix',
    async (platform, arch, node, value) => {
      const host = { 'os.name': platform, 'os.arch': arch, 'node.version': node };
      const simulated = { ...host, 'os.name': platform === 'android' ? 'other' : platform };
      const env = {
        HOST: JSON.stringify(host),
        JUPITER_PROPERTIES: JSON.stringify(simulated),
        ...(value !== undefined && { X: value }),
      };
      const seen = async (project) => {
        const result = await project.jest(['--silent'], env);
        expect(failures(result)).toEqual([]);
        const ran = result.events.map((event) => event.replace(project.folder, '')).sort();
        // A test that an if left out is now declared, and a stand-in no longer is.
        const isOfIf = ({ name }) => /\bif \(/.test(bodies[parseInt(basename(name))]);
        const names = result.files
          .filter((file) => !isOfIf(file))
          .flatMap((file) => file.assertionResults.map(({ fullName }) => fullName));
        return { ran, names, count: result.list.length };
      };
      const [expected, actual] = await Promise.all([before, after].map(seen));
      expect(expected.ran.length).toBeGreaterThan(20);
      expect(expected.ran.length).toBeLessThan(expected.count);
      expect(actual).toEqual({ ...expected, count: expect.any(Number) });
    },
  );
}

module.exports = { testSameTests };
