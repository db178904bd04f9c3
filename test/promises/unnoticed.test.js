// Neither a plain test nor a reporter can tell that we are there, and what a test replaces does not reach us.
const { failures, IMPORTS, Project, run, BOTH_VERSIONS } = require('../helpers/project');

/** Each step notes how many microtasks have passed since the step before it. */
const TICKS = `
  let ticks = 0, clock = 0;
  const step = (name) => () => {
    trace(name + ' ' + ticks);
    const own = (clock += 1);
    ticks = 0;
    (async () => { while (own === clock && ticks < 1000) { ticks += 1; await null; } })();
  };
  beforeAll(step('start'));
  test('a', step('a'));
  test('b', step('b'));
  test.skip('skipped', () => {});
  test('fails', () => { step('fails')(); throw new Error('no'); });
  describe('block', () => {
    beforeEach(step('beforeEach'));
    afterAll(step('afterAll'));
    test('c', step('c'));
  });
  test('d', step('d'));`;

const LISTENER = `require('./trace.cjs');
  module.exports = class extends require('jest-environment-node').TestEnvironment { handleTestEvent() {} };`;

describe.each(BOTH_VERSIONS)('on Jest %s', (version) => {
  test.each([
    ['', {}, ''],
    [', in an environment with a handler', { testEnvironment: './listener.js' }, ''],
    [', with our test and describe', {}, `const { describe, test } = require('jest-jupiter');`],
  ])('the gaps between the steps of plain tests are as long as without us%s', async (_, config, imports) => {
    const gaps = async (source, more) =>
      (await run(version, { 'a.test.js': source, 'listener.js': LISTENER }, { ...config, ...more })).events;
    const expected = await gaps(TICKS, { preset: undefined });
    expect(expected).toHaveLength(8);
    expect(await gaps(imports + TICKS)).toEqual(expected);
  });

  describe('with a reporter and a results processor', () => {
    let events, list;
    beforeAll(async () => {
      const files = {
        'a.test.js': `${IMPORTS} test('a', [valueSource(1, 2), tag('t')], () => {});`,
        'setup.js': `require('./trace.cjs');
        const { prototype } = require('@jest/reporters').DefaultReporter;
        module.exports = () => { prototype.onTestCaseResult = (_, { title }) => trace(title); };`,
        'edit.js': `module.exports = (results) => {
        const [first] = results.testResults[0].testResults;
        first.jupiter.tags.push('added');
        return results;
      };`,
      };
      ({ events, list } = await run(version, files, { globalSetup: './setup.js', testResultsProcessor: './edit.js' }));
    });

    test("Jest's own reporter hears of each case", () => {
      expect(events).toEqual(['[1] 1', '[2] 2']);
    });

    test('a change to the tags of one result does not reach another', () => {
      expect(list.map(({ jupiter }) => jupiter.tags)).toEqual([['t', 'added'], ['t']]);
    });
  });

  test("a plain file's spies on Node's modules see no call of ours", async () => {
    const suite = `
      const spies = [['fs', 'readFileSync'], ['fs', 'realpathSync'], ['path', 'resolve'], ['path', 'relative'], ['path', 'dirname']];
      let mocks;
      test('spies', () => { mocks = spies.map(([module, name]) => jest.spyOn(require(module), name)); mocks.forEach((mock) => mock.mockClear()); });
      test.skip('makes us load more code', () => {});
      test('counts', () => { const counts = mocks.map(({ mock }) => mock.calls.length); jest.restoreAllMocks(); trace(counts); });`;
    const { events } = await run(version, { 'a.test.js': suite });
    expect(events).toEqual((await run(version, { 'a.test.js': suite }, { preset: undefined })).events);
    expect(events).toHaveLength(1);
  });

  test('a getter in process.env is not called when a plain test fails', async () => {
    const { events, outcomes } = await run(version, {
      'a.test.js': `test('fails', () => {
        Object.defineProperty(process.env, 'API_TOKEN', { enumerable: true, get: () => trace('read') });
        throw new Error('no');
      });
      test('next', () => trace('next'));`,
    });
    expect(outcomes).toEqual({ fails: 'failed', next: 'passed' });
    expect(events).toEqual(['next']);
  });

  describe('while a test has replaced what our features use', () => {
    let result;
    beforeAll(async () => {
      const suite = `${IMPORTS}
      const broken = () => { throw new Error('the mock was called'); };
      const replaced = [[require('os'), 'tmpdir'], [require('timers'), 'setTimeout'], [require('timers/promises'), 'setTimeout'], [require('net'), 'connect'], [performance, 'now']];
      const { parse } = JSON;
      for (const [holder, name] of replaced) jest.spyOn(holder, name).mockImplementation(broken);
      jest.spyOn(JSON, 'parse').mockImplementation((text) => (text.includes('oak') ? broken() : parse(text)));
      afterAll(() => jest.restoreAllMocks());
      test('json', [jsonFileSource('./rows.json')], () => {});
      test('folder', [inject(tempDir)], async () => {});
      test('delay', [retry(1, { delay: 1 })], () => expect(currentTest().attempt).toBe(2));
      test('port', [enabledIfReachable('127.0.0.1:' + process.env.PORT)], () => {});`;
      const server = require('node:net')
        .createServer((socket) => socket.destroy())
        .listen(0, '127.0.0.1');
      await require('node:events').once(server, 'listening');
      result = await run(
        version,
        { 'a.test.js': suite, 'rows.json': '["oak"]' },
        { env: { PORT: server.address().port } },
      );
      server.close();
    });

    test.each([
      ['jsonFileSource reads its file', 'json [1] oak'],
      ['tempDir makes its folder', 'folder'],
      ['retry waits for its delay', 'delay'],
      ['enabledIfReachable reaches its port', 'port'],
    ])('%s', (_, name) => {
      expect(result.outcomes[name]).toBe('passed');
    });

    test('every test passes, and so does the file', () => {
      expect(failures(result)).toEqual([]);
      expect(result.json.numPassedTests).toBe(4);
    });
  });

  test('a test that moves into its tempDir is moved back', async () => {
    const { events } = await run(
      version,
      `test('a', [inject(tempDir)], (folder) => process.chdir(folder)); test('b', () => trace(process.cwd() === __dirname));`,
    );
    expect(events).toEqual(['true']);
  });

  describe('a test that we run ourselves fails in the words of a plain one', () => {
    const BODIES = {
      'done with an object': `(done) => { done({ status: 503, body: { error: 'down' } }); }`,
      'done with a string': `(done) => { done('down'); }`,
      'done twice': `(done) => { done(); done({ again: true }); }`,
      'done and a value': `(done) => { done(); return { rows: 1 }; }`,
      'a returned value': `() => ({ rows: 1 })`,
      'a thrown object': `() => { throw { status: 503 }; }`,
    };
    let errors;
    beforeAll(async () => {
      const tests = Object.entries(BODIES).map(
        ([name, body]) =>
          `test('${name}', ${body}); test('own ${name}', [retry(0)], ${body}); test('csv ${name}', [csvSource(['x']), retry(0)], ${body.replace('(', '(_, ')});`,
      );
      ({ errors } = await run(version, tests.join('\n')));
    });
    const message = (name) =>
      errors[name].split(/\n+(?: +at |This case is from|This (?:case|test) gets|\[cause\])/)[0].replace(/\s+/g, ' ');

    test.each(Object.keys(BODIES))('%s', (name) => {
      expect(message(name)).toMatch(/503|down|again|rows/);
      expect([message(`own ${name}`), message(`csv ${name} [1] x`)]).toEqual([message(name), message(name)]);
    });
  });

  describe("an environment's handler", () => {
    let heard;
    beforeAll(async () => {
      const files = {
        'env.js': `require('./trace.cjs');
          module.exports = class extends require('jest-environment-node').TestEnvironment {
            handleTestEvent({ name, test }) { if (/^test_(?!started)|hook_failure/.test(name) && test) trace(test.name + ':' + name.replace('test_', '')); }
          };`,
        'a.test.js': `${IMPORTS} const fail = () => { throw new Error('no'); };
          test('fixture', [inject(fixture({ name: 'x', setup: fail }))], () => {});
          test('extension', [extendWith({ name: 'x', beforeEach: fail })], () => {});
          test('condition', [enabledIf(fail), inject(tempDir)], () => {});
          describe('each', () => { beforeEach(fail); test('beforeEach', [inject(tempDir)], () => {}); });
          describe('all', () => { beforeAll(fail); test('beforeAll', [inject(tempDir)], () => {}); });
          test('retry', [retry(1)], () => expect(currentTest().attempt).toBe(2));
          test('abort', () => abort('no'));
          describe('aborts', () => { beforeEach(() => abort('no')); test('abort in a hook', [inject(tempDir)], () => {}); });`,
      };
      heard = (await new Project(version, files, { testEnvironment: './env.js' }).jest()).events.map((line) =>
        line.split(':'),
      );
    });

    test.each([
      ['fixture', 'start fn_start fn_failure done'],
      ['extension', 'start fn_start done'],
      ['condition', 'start fn_start done'],
      ['beforeEach', 'start hook_failure fn_start done'],
      ['beforeAll', 'start fn_start done'],
      ['retry', 'start fn_start fn_failure done retry start fn_start fn_success done'],
      ['abort', 'start fn_start skip'],
      ['abort in a hook', 'start fn_start skip'],
    ])('hears of "%s" as %s', (name, events) => {
      expect(heard.flatMap(([test, event]) => (test === name ? event : [])).join(' ')).toBe(events);
    });
  });
});
