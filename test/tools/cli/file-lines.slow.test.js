const { BOTH_VERSIONS, Project, until } = require('../../helpers/project');
const { IN_TYPESCRIPT, projectOf, runIn } = require('../../helpers/red-projects');
const { meeting, PRELUDE } = require('../../helpers/sharing');

/** The helpers take three lines, so these tests are on lines 4 to 8. */
const SUITE = `
test('before', body('before'));
describe('block', () => { jest.retryTimes(1);
  test('first', body('first'));
  test('second', body('second'));
});`;

describe.each(BOTH_VERSIONS)('on Jest %s, FILE:LINE', (version) => {
  const newRun = () => runIn(projectOf(version, { 'a.test.js': SUITE, 'b.test.js': SUITE }));

  test('goes with --repeat, --max-failures and retries', async () => {
    const run = newRun();
    expect(await run(['a.test.js:7', '--repeat=2'])).toMatchObject({ code: 0, events: ['second', 'second'] });
    const stopped = await run(['a.test.js:5', '--max-failures=1', '--repeat=2'], { FAIL: 'first' });
    expect([stopped.events.filter((event) => event !== 'second'), stopped.outcomes.before]).toEqual([
      ['first', 'first'],
      'deselected',
    ]);
  });

  test('goes with --shard', async () => {
    const run = newRun();
    const inShard = async (shard) => (await run(['a.test.js:4', 'b.test.js:7', `--shard=${shard}/2`])).events;
    expect([await inShard(1), await inShard(2)].sort()).toEqual([['before'], ['second']]);
  });

  test('narrows --rerun, which then fails for what the line left out', async () => {
    const run = newRun();
    await run(['a.test'], { FAIL: 'before,second' });
    expect(await run(['--rerun=last', 'a.test.js:5'])).toMatchObject({ code: 1, events: ['second'] });
    expect(await run(['--rerun=last'])).toMatchObject({ code: 0, events: ['before'] });
  });

  test('spreads the cases at the line over the workers', async () => {
    const source = `${PRELUDE} annotate(parallel()); ${meeting(2)}`.replaceAll('\n', ' ');
    const project = new Project(version, {
      'a.test.js': `${source}\ntest('other', () => trace('other'));\ntest('t', [valueSource(1, 2)], (n) => trace(n));`,
    });
    const { code, events } = await runIn(project)(['a.test.js:3', '--workers']);
    expect([code, events.sort()]).toEqual([0, ['1', '2', 'met file', 'met file']]);
  });

  test('holds in each run of watch mode', async () => {
    const project = projectOf(version, { 'a.test.js': SUITE }, { watchPathIgnorePatterns: ['/cache/'] });
    const running = project.start('jest-jupiter/build/entries/bin.js', ['a.test.js:6', '--watchAll']);
    try {
      await until(running, (output) => output.includes('2 skipped, 1 passed'));
      project.write({ 'a.test.js': `${project.read('a.test.js')}\ntest('new', body('new'));` });
      await until(running, (output) => output.includes('3 skipped, 1 passed'));
    } finally {
      running.child.kill('SIGKILL');
    }
    expect(project.read('trace.log')).toMatch(/^(?:first\n){2,}$/);
  });

  test('goes by the lines of TypeScript as it is written, and finds a method', async () => {
    const source = `import { Suite, Test } from 'jest-jupiter/decorators';
      interface Erased {
        line: number;
      }
      declare const trace: (event: string) => void;
      test('plain', () => trace('plain'));
      @Suite() class Cart {
        @Test()
        adds() {
          trace('adds');
        }
        @Test() removes() { trace('removes'); }
      }`;
    const project = new Project(version, { 'a.test.ts': source }, { ...IN_TYPESCRIPT, testEnvironment: 'jsdom' });
    expect(await runIn(project)(['a.test.ts:6', 'a.test.ts:10'])).toMatchObject({ code: 0, events: ['plain', 'adds'] });
  });
});
