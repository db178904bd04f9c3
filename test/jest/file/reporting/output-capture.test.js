const { pageData } = require('../../../helpers/page-data');
const { IMPORTS, Project, VERSIONS } = require('../../../helpers/project');
const { parseXml } = require('../../../helpers/xml');

const HEAD = `${IMPORTS} const sleep = require('node:timers/promises').setTimeout;`;
const FILES = {
  'a.test.js': `${HEAD}
    console.log('loading');
    beforeAll(() => console.info('before all'));
    describe('hooks', () => {
      beforeEach(() => console.log('before')); afterEach(() => console.log('after'));
      test('plain', () => console.log('%s body', 'the', { a: 1 }));
      test('extended', [retry(1)], () => console.log('body'));
    });
    test('streams', () => { console.log('1'); console.error('2'); console.warn('\\u001b[31m3\\u001b[0m'); console.debug('4 <&> \\u0001'); });
    test('quiet', () => {});
    test('mocked', () => { const spy = jest.spyOn(console, 'log').mockImplementation(); console.log('unsaid'); spy.mockRestore(); });
    test('fake timers', () => { jest.useFakeTimers(); setTimeout(() => console.log('later'), 1e6); jest.runAllTimers(); jest.useRealTimers(); });
    test('aborts', () => { console.log('checking'); abort('no printer'); });
    test('retried', [retry(1)], () => { console.log('try ' + currentTest().attempt); expect(currentTest().attempt).toBe(2); });
    test('secret', [withEnv({ MY_TOKEN: 'abc' + 'defghijkl' })], () => console.log('token', process.env.MY_TOKEN, process.env.API_KEY, __filename));
    test('cases', [valueSource(30, 1), concurrent()], async (ms) => { console.log('start ' + ms); await sleep(ms); console.log('end ' + ms); });`,
  'plain.test.js': `const sleep = require('node:timers/promises').setTimeout;
    for (const ms of [40, 5]) test.concurrent('twin', async () => { console.log('start ' + ms); await sleep(ms); console.log('end ' + ms); });
    test.concurrent('third', async () => { await sleep(15); console.log('third'); });
    test('in sequence', async () => { await sleep(20); console.log('alone'); });
    describe('again', () => { jest.retryTimes(1); let n = 0; test('by Jest', () => { console.log('try ' + ++n); expect(n).toBe(2); }); });`,
  'dom.test.js': `/** @jest-environment jsdom */ test('in jsdom', () => window.console.error('from the window'));`,
};
const ENV = { API_KEY: 'sk-0123456789', NO_COLOR: '1' };
const REPORTS = ['--capture-output', '--xml=r.xml', '--report-json=r.json', '--html=r.html'];

const textOf = (output) => output?.map(({ text }) => text).join('');

/** Each test's output in the JSON report, by name. */
function outputs(project) {
  const tests = JSON.parse(project.read('r.json')).files.flatMap((file) => file.tests);
  return Object.fromEntries(
    tests.map(({ titles, occurrence = '', output }) => [titles.join(' ') + occurrence, output]),
  );
}

describe.each(VERSIONS)('on Jest %s', (version) => {
  const project = new Project(version, FILES);
  const runs = {};
  let said, xml, page, json;
  beforeAll(async () => {
    const modes = {
      buffered: ['-i'],
      verbose: ['--verbose', '-w2', '--no-cache'],
      silent: ['--silent', '-w2', '--workerThreads', '--no-cache'],
    };
    for (const [mode, args] of Object.entries(modes)) {
      const run = await project.command([...args, ...REPORTS], ENV);
      runs[mode] = { ...run, said: outputs(project) };
    }
    ({ said } = runs.buffered);
    [xml, page, json] = [
      parseXml(project.read('r.xml')),
      pageData(project.read('r.html')),
      JSON.parse(project.read('r.json')),
    ];
  });

  test('the tests pass as they would without it', () =>
    expect(Object.values(runs).map(({ code }) => code)).toEqual([0, 0, 0]));

  test.each([
    ['hooks plain', 'before\nthe body { a: 1 }\nafter\n'],
    ['hooks extended', 'before\nbody\nafter\n'],
    ['quiet', undefined],
    ['mocked', undefined],
    ['fake timers', 'later\n'],
    ['aborts', 'checking\n'],
    ['secret', 'token *** *** a.test.js\n'],
    ['cases [1] 30', 'start 30\nend 30\n'],
    ['cases [2] 1', 'start 1\nend 1\n'],
    ['twin', 'start 40\nend 40\n'],
    ['twin2', 'start 5\nend 5\n'],
    ['third', 'third\n'],
    ['in sequence', 'alone\n'],
    ['in jsdom', 'from the window\n'],
  ])('"%s" has its own output', (name, text) => {
    expect(said).toHaveProperty([name]);
    expect(textOf(said[name])).toBe(text);
  });

  test('the two streams keep their order, and lose their colours', () => {
    expect(said.streams).toEqual([
      { stream: 'stdout', text: '1\n' },
      { stream: 'stderr', text: '2\n3\n' },
      { stream: 'stdout', text: '4 <&> \u0001\n' },
    ]);
  });

  test.each(['retried', 'again by Jest'])('"%s" has the output of each attempt', (name) => {
    expect(said[name]).toEqual([
      { stream: 'stdout', text: 'try 1\n' },
      { stream: 'stdout', text: 'try 2\n', attempt: 2 },
    ]);
  });

  test.each(['verbose', 'silent'])('it is the same in %s workers', (mode) => expect(runs[mode].said).toEqual(said));

  test('--silent still prints none of it', () =>
    expect(runs.silent.stdout + runs.silent.stderr).not.toMatch(/before all|start 30/));

  test("what no test printed is the file's", () => {
    expect(textOf(json.files[0].output)).toBe('loading\nbefore all\n');
    expect(xml.all('testsuite')[0].children.at(-1)).toMatchObject({
      name: 'system-out',
      text: 'loading\nbefore all\n',
    });
  });

  test('the XML has each stream, and marks a retry', () => {
    const childrenOf = (name) => xml.all('testcase').find(({ attributes }) => attributes.name === name).children;
    expect(childrenOf('streams')).toMatchObject([
      { name: 'system-out', text: '1\n4 <&> \\u0001\n' },
      { name: 'system-err', text: '2\n3\n' },
    ]);
    expect(childrenOf('retried').at(-1).text).toBe('try 1\n[attempt 2]\ntry 2\n');
  });

  test('the page has it', () => expect(page.byName.streams.results[0].output).toEqual(said.streams));

  test.each([[[]], [['--verbose']]])("Jest's own output stays as it is, with %j", async (args) => {
    const own = new Project(version, {
      'a.test.js': `test('a', () => { console.log('x'); console.error('y'); console.table([1]); });`,
      'b.test.js': `test('b', () => {});`,
    });
    const printed = async (...more) => {
      const { stdout, stderr } = await own.command(['-i', '--xml=r.xml', ...args, ...more]);
      return (stdout + stderr)
        .split('\n')
        .filter((line) => /^ {2,}(?:console|at|[>xy\d│])/.test(line) && !/ ms/.test(line));
    };
    const plain = await printed();
    expect(plain.join('\n')).toMatch(/x\n +at \S+ \(a.test.js:1:\d+\)/);
    expect(await printed('--capture-output')).toEqual(plain);
  });
});

test('what a test prints after its timeout is still its own', async () => {
  const project = new Project(
    '30',
    `const sleep = require('node:timers/promises').setTimeout; let release;
    test('slow', async () => { await new Promise((resolve) => (release = resolve)); console.log('late'); }, 10);
    test('next', async () => { release(); await sleep(10); console.log('next'); });`,
  );
  await project.command(REPORTS);
  expect(Object.values(outputs(project)).map(textOf)).toEqual(['late\n', 'next\n']);
});

test('a secret is hidden in each form that console gives it, and after its variable is gone', async () => {
  const project = new Project(
    '30',
    `const { LONG_TOKEN: token, DB_PASSWORD: password } = process.env; let session;
    beforeEach(() => { session = process.env.SESSION_TOKEN = 'qqqq' + Date.now(); });
    afterEach(() => { delete process.env.SESSION_TOKEN; });
    afterAll(() => console.log(session));
    test('quiet', () => {});
    describe('loud', () => beforeAll(() => {
      console.log({ body: 'x'.repeat(9975) + token }, { password }, { json: JSON.stringify(password) });
      console.log(Object.assign(new URL('db://user@host'), { password }).href, String(new URLSearchParams({ password })));
    }) ?? void test('other', () => {}));`,
  );
  await project.command(REPORTS, { LONG_TOKEN: 'ghp_abcdefghijklmnopqrstuvwxyz0123', DB_PASSWORD: 'Xk3"pq\\9z!&^LmT' });
  const text = textOf(JSON.parse(project.read('r.json')).files[0].output);
  expect(text.match(/\*\*\*/g)).toHaveLength(6);
  expect(text).not.toMatch(/ghp_|Xk3|LmT|qqqq/);
});

describe.each(VERSIONS)('under --silent, on Jest %s', (version) => {
  const files = {
    'setup.js': `const guard = { fail() { throw new Error('no errors, please'); } }; console.error = guard.fail.bind(guard);`,
    'a.test.js': `test('guarded', () => console.error('x')); test('unprintable', () => console.log('%j', { id: 1n }));`,
  };
  const project = new Project(version, files, { setupFiles: ['./setup.js'] });
  let run;
  beforeAll(
    async () => (run = await project.jest(['--silent'], { JUPITER_CAPTURE_OUTPUT: '1', JUPITER_JSON: 'r.json' })),
  );

  test('results are as they are without it', () =>
    expect(run.outcomes).toEqual({ guarded: 'failed', unprintable: 'passed' }));

  test('what cannot be printed is marked', () =>
    expect(textOf(outputs(project).unprintable)).toContain('[console.log could not print this'));

  test('a replaced method is named', () =>
    expect(run.stderr).toContain('captureOutput misses console.error, which setupFiles replaced'));
});

test('it is off by default', async () => {
  const project = new Project('30', `test('a', () => console.log('said'));`);
  await project.command(REPORTS.slice(1));
  expect(
    ['r.xml', 'r.json', 'r.html'].filter(
      (name) => project.read(name).includes('said\n') || project.read(name).includes('said\\n'),
    ),
  ).toEqual([]);
});

test("the summary says when there is no report for it, and when Node's console is in the way", async () => {
  const files = { 'a.test.js': `test('a', () => {});`, 'setup.js': `globalThis.console = require('node:console');` };
  const { stderr } = await new Project('30', files, { setupFilesAfterEnv: ['./setup.js'] }).command([
    '--capture-output',
  ]);
  expect(stderr).toContain('captureOutput has no report to put output in');
  expect(stderr).toContain("a.test.js: captureOutput misses this file's output");
});
