const { copyFileSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { launch } = require('../test/helpers/browser');
const { classes } = require('./classes');
const { alternate, median, project, report } = require('./measure');
const { scheduling, splitting } = require('./scheduling');
const { docblocks, rerun, scan, selection } = require('./selection');
const { shards } = require('./shards');
const { automaticFixtures, locks, postgres } = require('./sharing');
const { COMMAND, config, filesIn, JEST, plainFile, PRESET, tenTests, times } = require('./suites');

const IMPORTS = `const { describe, disabledIfEnv, disabledOnOs, tag, test } = require('jest-jupiter');\n`;
const THREE = `[tag('unit'), disabledOnOs('aix'), disabledIfEnv('NOT_SET')], `;
const annotatedFile = () => IMPORTS + tenTests(THREE);

function annotations(install) {
  const twenty = (list) => tenTests(list) + tenTests(list).replace('block', 'other');
  const command = project(install, 'annotations', {
    ...filesIn('plain', 40, () => twenty('')),
    ...filesIn('annotated', 40, () => IMPORTS + twenty(THREE)),
  });
  const jest = (folder, more) =>
    command(JEST, [...config(folder, more), '--runInBand'], { expect: '800 passed', terminal: true });
  const commands = {
    'plain Jest': jest('plain'),
    'with the preset': jest('plain', PRESET),
    'three annotations a test': jest('annotated', PRESET),
  };
  report('40 files of 20 tests, in band', alternate(commands, 21));
}

function overhead(install) {
  const command = project(install, 'overhead', {
    ...filesIn('plain', 100, plainFile),
    ...filesIn('annotated', 100, annotatedFile),
  });
  const jest = (folder, more) =>
    command(JEST, [...config(folder, more), '--maxWorkers=2'], { expect: '1000 passed, 1000 total', terminal: true });
  const commands = {
    'plain Jest': jest('plain'),
    'with the preset': jest('plain', PRESET),
    'three annotations a test': jest('annotated', PRESET),
    'plain Jest again (noise)': jest('plain'),
  };
  report('100 files of 10 tests', alternate(commands, 31));
}

function casesProject(install, count, options) {
  const rows = `const rows = Array.from({ length: ${count} }, (_, n) => [n, n + 1]);`;
  const body = '(a, b) => { expect(a + 1).toBe(b); }';
  const command = project(install, `cases-${count}`, {
    'clock.js': 'module.exports = class { onRunComplete() { console.log(performance.now()); } };',
    'each/a.test.js': `${rows} test.each(rows)('[%#] %i, %i', ${body});`,
    'ours/a.test.js': `const { methodSource, test } = require('jest-jupiter'); ${rows} test('adds', [methodSource(() => rows)], ${body});`,
    'vitest/a.test.mjs': `import { expect, test } from 'vitest'; ${rows} test.each(rows)('[%#] %i, %i', ${body});`,
  });
  return (script, args, expect = `${count} passed`) => command(script, args, { expect, ...options });
}

function cases(install) {
  for (const [count, rounds] of [
    [10_000, 9],
    [100_000, 3],
  ]) {
    const command = casesProject(install, count, { terminal: true });
    const commands = {
      'test.each': command(JEST, config('each', PRESET)),
      methodSource: command(JEST, config('ours', PRESET)),
      'Vitest 4': command('vitest/vitest.mjs', ['run', '--dir', 'vitest']),
    };
    // Vitest runs its tests in another process, whose memory this does not see.
    report(`${count} cases`, alternate(commands, rounds, { warm: count === 10_000 }), {
      memory: ['test.each', 'methodSource'],
    });
  }
}

/** Seconds from asking Chromium for a page to its first rows, and from a search to its one result. */
async function timePage(browser, path, count) {
  const page = await browser.newPage();
  const start = performance.now();
  await page.goto(pathToFileURL(path).href);
  await page.locator(`[aria-rowcount="${count + 1}"] [aria-rowindex="2"]`).waitFor();
  const opened = performance.now();
  await page.getByRole('searchbox').fill(`[${count}]`);
  await page.locator('[aria-rowcount="2"]').waitFor();
  const searched = performance.now();
  await page.close();
  return { open: (opened - start) / 1000, search: (searched - opened) / 1000 };
}

async function reports(install) {
  const row = (what, seconds, more = '') =>
    console.log(`  ${what.padEnd(26)} ${median(seconds).toFixed(2).padStart(6)} s  ${more}`);
  for (const [count, rounds] of [
    [10_000, 9],
    [100_000, 3],
  ]) {
    const command = casesProject(install, count);
    // Timed from inside, by a reporter on each side of ours: the share is smaller than the noise between two runs.
    const reporters = ['default', './clock.js', 'jest-jupiter/reporter', './clock.js'];
    const run = command(COMMAND, [
      ...config('ours', { ...PRESET, reporters }),
      '--xml=out.xml',
      '--report-json=out.json',
      '--html=out.html',
    ]);
    const folder = join(install, 'projects', `cases-${count}`);
    // Copies, since the audit reads a path once however often it is named.
    const copies = times(10, (index) => `copy-${index}.json`);
    const audit = () => {
      for (const copy of copies) copyFileSync(join(folder, 'out.json'), join(folder, copy));
      return command(COMMAND, ['audit', ...copies], `All ${count} tests`)();
    };
    const runs = alternate({ run, audit }, rounds, { warm: false });
    const writing = runs.run
      .map(({ stdout }) => stdout.trim().split('\n').map(Number))
      .map(([start, end]) => (end - start) / 1000);
    const share = median(writing.map((seconds, round) => seconds / (runs.run[round].seconds - seconds)));
    console.log(`\nReports of ${count} cases (${rounds} rounds)`);
    row('writing all three', writing, `adds ${share.toFixed(3)} to the run`);
    row(
      'audit of ten reports',
      runs.audit.map(({ seconds }) => seconds),
    );

    const report = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8'));
    const systems = ['linux', 'mac', 'windows'];
    for (const os of systems)
      writeFileSync(join(folder, `${os}.json`), JSON.stringify({ ...report, host: { ...report.host, 'os.name': os } }));
    command(COMMAND, ['audit', ...systems.map((os) => `${os}.json`), '--html=matrix.html'], 'from 3 hosts')();
    const browser = await launch();
    for (const [name, file] of Object.entries({ 'one run': 'out.html', 'three hosts': 'matrix.html' })) {
      const samples = [];
      for (let round = 0; round < rounds; round += 1) samples.push(await timePage(browser, join(folder, file), count));
      const search = median(samples.map((sample) => sample.search)).toFixed(2);
      row(
        `the page of ${name}`,
        samples.map(({ open }) => open),
        `to open, ${search} s to search`,
      );
    }
    await browser.close();
  }
}

function heap(install) {
  const command = project(install, 'heap', {
    ...filesIn('plain', 500, plainFile),
    ...filesIn('annotated', 500, annotatedFile),
    'heap.js': 'module.exports = class { onTestResult(_, { memoryUsage }) { console.log(memoryUsage); } };',
  });
  const jest = (folder, more, reporters) =>
    command(
      JEST,
      [
        ...config(folder, { ...more, reporters: ['summary', './heap.js', ...reporters] }),
        '--runInBand',
        '--logHeapUsage',
      ],
      {
        expect: '5000 passed',
        nodeArgs: ['--expose-gc'],
      },
    );
  const ours = ['jest-jupiter/reporter'];
  const commands = {
    'plain Jest': jest('plain', {}, []),
    'with the preset': jest('plain', PRESET, ours),
    'three annotations a test': jest('annotated', PRESET, ours),
  };
  const runs = Object.entries(alternate(commands, 1, { warm: false }));
  // The second span leaves out what is paid once, such as V8's compiling of hot code.
  for (const from of [20, 240]) {
    const growth = ({ stdout }) => {
      const heaps = stdout.trim().split('\n').map(Number);
      return (median(heaps.slice(-20)) - median(heaps.slice(from, from + 20))) / 2 ** 20;
    };
    const grown = runs.map(([name, samples]) => [name, median(samples.map(growth))]);
    console.log(`\nHeap growth from file ${from + 10} to 490 in band, after garbage collection`);
    for (const [name, megabytes] of grown)
      console.log(
        `  ${name.padEnd(26)} ${megabytes.toFixed(1).padStart(6)} MB  ${(megabytes / grown[0][1]).toFixed(3)}`,
      );
  }
}

const JUPITER = `const jupiter = require('jest-jupiter'), { describe, test } = jupiter;
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));`;

const sharedObject = (cases, title) => `const users = times(${cases * 20}, (id) => ({ id, name: 'u' + id }));
  const large = { users, byId: Object.fromEntries(users.map((user) => ['k' + user.id, { ...user }])) };
  test('t', [jupiter.methodSource(() => times(${cases}, (n) => [n, large])), ${title}], () => {});`;

/** Each gives a suite of a size, and how many tests that has. */
const GROWING = {
  'links of dependsOn': [
    [100, 1000, 10_000],
    (size) => [`times(${size}, (n) => test('t' + n, n ? [jupiter.dependsOn('t' + (n - 1))] : [], () => {}));`, size],
  ],
  'cases that share an object of 20 users a case': [[50, 500, 5000], (size) => [sharedObject(size, ''), size]],
  'CSV columns': [
    [200, 2000, 20_000],
    (size) => [
      `const names = times(${size}, (n) => 'col' + n), path = __dirname + '/wide.csv';
      require('fs').writeFileSync(path, [names.join().toUpperCase(), ...times(20, () => names.map((_, n) => n).join())].join('\\n'));
      test('t', [jupiter.csvFileSource(path, { columns: Object.fromEntries(names.map((name) => [name, 'int'])) })], () => {});`,
      20,
    ],
  ],
  'attachments of 10 MiB, with --xml': [
    [5, 50],
    (size) => [
      `test('t', [jupiter.repeated(${size})], () => jupiter.currentTest().attach('a.bin', Buffer.alloc(10 << 20, 200)));`,
      size,
    ],
  ],
};

function growth(install) {
  const suite = (name, source, options, flags = []) =>
    project(install, `growth-${name}`, { 'files/a.test.js': JUPITER + source })(
      COMMAND,
      [...config('files', PRESET), ...flags],
      options,
    );
  for (const [what, [sizes, make]] of Object.entries(GROWING)) {
    const flags = what.includes('--xml') ? ['--xml=out.xml'] : [];
    const commands = sizes.map((size) => [
      `${size} `,
      suite(size, make(size)[0], { expect: `${make(size)[1]} passed` }, flags),
    ]);
    report(what, alternate(Object.fromEntries(commands), 3));
  }
  const titled = (name, title) => suite(name, sharedObject(500, title), { expect: '500 passed' });
  report(
    '500 cases that share an object',
    alternate(
      { 'a fixed title': titled('fixed', `jupiter.caseTitle('x')`), 'the default title': titled('default', '') },
      3,
    ),
  );
  const refused = (name, inner) =>
    suite(name, `describe('a', [jupiter.rangeSource(0, 1000)], () => { ${inner} });`, {
      expect: 'past the limit',
      status: 1,
      nodeArgs: ['--max-old-space-size=1024'],
    });
  const nested = {
    'a test in a block': refused('test', `test('b', [jupiter.rangeSource(0, 1000)], () => {});`),
    'a block in a block': refused(
      'block',
      `describe('b', [jupiter.rangeSource(0, 1000)], () => { test('c', () => {}); });`,
    ),
  };
  report('Refusing 1,000 × 1,000 cases', alternate(nested, 3), { memory: Object.keys(nested) });
}

module.exports = {
  overhead,
  annotations,
  postgres,
  fixtures: automaticFixtures,
  locks,
  scheduling,
  splitting,
  shards,
  selection,
  rerun,
  docblocks,
  scan,
  cases,
  classes,
  reports,
  heap,
  growth,
};
