const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pageData } = require('../../helpers/page-data');
const { Project } = require('../../helpers/project');

const RELEASED = readFileSync(join(__dirname, '../../data/report-v1.json'), 'utf8');

const result = (title, more) => ({ titles: [title].flat(), duration: 1, outcome: 'passed', tags: [], ...more });
const skipped = (title, condition, more) =>
  result(title, { outcome: 'disabled', condition, reason: `by ${condition}`, ...more });

function report(os, files, more) {
  const released = JSON.parse(RELEASED);
  const list = Object.entries(files).map(([path, given]) => ({
    path,
    duration: 1,
    tests: [],
    ...(Array.isArray(given) ? { tests: given } : given),
  }));
  return JSON.stringify({
    ...released,
    host: { ...released.host, 'os.name': os },
    files: list,
    deselected: [],
    ...more,
  });
}

async function audit(reports, ...args) {
  const project = new Project('30', reports);
  const run = await project.command(['audit', ...Object.keys(reports), '--html', 'r.html', ...args]);
  return { ...run, project, page: project.read('r.html') && pageData(project.read('r.html')) };
}

const outcomesOf = ({ results }) => results.map(({ host, outcome }) => `${host} ${outcome}`);

test('a report from the released version gives a page', async () => {
  const { page } = await audit({ 'released.json': RELEASED });
  expect(page.headline).toBe('1 test failed. 2 tests ran nowhere.');
  expect(page.tests.map(({ results }) => results[0].outcome)).toEqual([
    'passed',
    'skipped',
    'flaky',
    'skipped',
    'failed',
  ]);
  expect(page.tests[0].results[0]).toMatchObject({
    attachments: [{ name: 'log.txt', content: 0 }],
    facts: [
      ['test_key', 'SHOP-1'],
      ['rows', '3'],
    ],
  });
});

describe('for several hosts', () => {
  let page, code, stdout;
  beforeAll(async () => {
    const slow = [{ path: 'a.test.js', tests: [{ titles: ['slow'], reason: 'filtered' }] }];
    ({ page, code, stdout } = await audit(
      {
        'linux.json': report(
          'linux',
          {
            'a.test.js': [result(['rows', '[1]']), skipped('never', 'enabledIfEnv'), skipped('later', 'disabled')],
            'b.test.js': [result('loads')],
          },
          { deselected: slow },
        ),
        'linux-slow.json': report('linux', { 'a.test.js': [result('slow')] }),
        'mac.json': report(
          'mac',
          {
            'a.test.js': [
              skipped('rows', 'enabledOnOs', { parameterized: 'unexpanded' }),
              skipped('never', 'enabledIfEnv'),
            ],
            'b.test.js': { error: 'no such module' },
          },
          { deselected: slow },
        ),
      },
      '--allow=disabled',
      '--markdown',
    ));
  });

  test('the audit answers as it does without a page', () => {
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^\*\*1 of 5 tests ran nowhere/)]);
  });

  test('what ran nowhere is told from what is allowed to', () =>
    expect([page.byName.never.nowhere, page.byName.later.nowhere]).toEqual(['unexcused', 'allowed']));

  test('a case has the reason of a host that made no cases', () => {
    expect(page.byName['rows [1]'].results).toMatchObject([
      { outcome: 'passed' },
      { host: 1, outcome: 'skipped', reason: 'by enabledOnOs' },
    ]);
    expect(page.byName).not.toHaveProperty('rows');
  });

  test('a file that failed to load on one host keeps its error, though its tests ran on another', () => {
    expect(page.byName['b.test.js'].results).toMatchObject([
      { host: 1, outcome: 'failed', errors: ['no such module'] },
    ]);
  });

  test('a test is filtered out only on a host where no job selected it', () =>
    expect(outcomesOf(page.byName.slow)).toEqual(['0 passed', '1 deselected']));
});

test('a missing shard makes the page red', async () => {
  const { page } = await audit({
    'a.json': report('linux', { 'a.test.js': [result('a')] }, { shard: { index: 1, count: 2, set: 'x' } }),
  });
  expect(page).toMatchObject({
    fails: true,
    headline: 'Results are missing from 1 run.',
    notices: [expect.stringContaining('shard 2 of 2')],
  });
});

test('an attachment that is not base64 stays out of the page', async () => {
  const attachments = [{ name: 'a', base64: '</script><script>alert(1)</script>..' }];
  const { page, project } = await audit({ 'a.json': report('linux', { 'a.test.js': [result('a', { attachments })] }) });
  expect(page.byName.a.results[0].attachments).toEqual([{ name: 'a' }]);
  expect(project.read('r.html')).not.toContain('alert(1)');
});

test('passed tests cannot take the room of a failure for attachments', async () => {
  const attached = (letter) => ({ attachments: [{ name: 'film', base64: letter.repeat(20_000_000) }] });
  const tests = [
    result('a', attached('a')),
    result('b', attached('b')),
    result('c', { outcome: 'failed', ...attached('c') }),
  ];
  const { page } = await audit({ 'a.json': report('linux', { 'a.test.js': tests }) });
  expect(page.tests.map(({ results }) => results[0].attachments[0].content)).toEqual([0, undefined, 1]);
});

test('a report whose details are damaged is refused, and leaves no green page', async () => {
  const { project, page } = await audit({ 'a.json': report('linux', { 'a.test.js': [result('a')] }) });
  expect(page.fails).toBe(false);
  project.write({ 'a.json': report('linux', { 'a.test.js': [result('a', { errors: 'not a list' })] }) });
  expect(await project.command(['audit', 'a.json', '--html', 'r.html'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a.json: it is damaged: files[0].tests[0].errors is'),
  });
  expect(pageData(project.read('r.html'))).toMatchObject({
    fails: true,
    tests: [],
    failures: [expect.stringContaining('a.json: it is damaged')],
  });
});

test('a run that failed although its tests passed makes the page red, and says why', async () => {
  const project = new Project('30', `let n = 0; jest.retryTimes(1); test('a', () => expect(++n).toBe(2));`);
  await project.command(['--fail-on-flaky', '--report-json=r.json']);
  const { code } = await project.command(['audit', 'r.json', '--html=r.html']);
  expect([code, pageData(project.read('r.html'))]).toMatchObject([
    0,
    { headline: '1 run failed.', failures: [expect.stringMatching(/^r.json: .*failOnFlaky/)] },
  ]);
});

test('a report that is named twice counts once', async () => {
  const { page } = await audit({ 'in/a.json': RELEASED }, './in');
  expect(page.reports).toEqual(['a.json']);
});

test('the page does not replace a report that was taken for its path', async () => {
  const project = new Project('30', { 'a.json': RELEASED, 'b.json': RELEASED });
  const { code, stderr } = await project.command(['audit', '--html', 'a.json', 'b.json']);
  expect([code, stderr, project.read('a.json')]).toEqual([2, expect.stringContaining('would be lost'), RELEASED]);
});
