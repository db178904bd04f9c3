const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { launch } = require('../helpers/browser');
const { BUSY, runBusy } = require('../helpers/busy-run');
const { IMPORTS, Project } = require('../helpers/project');
const { auditOnThreeHosts, CHART, SHOP } = require('../helpers/shop');

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');
const RELEASED = readFileSync(join(__dirname, '../data/report-v1.json'), 'utf8');
const PHONE = { viewport: { width: 360, height: 700 } };
const WINDOWS = 'windows x64 node 20 (simulated)'
  .replace('x64', process.arch)
  .replace('20', Number.parseInt(process.versions.node));

const MARKUP = '</script><script>window.ran = 1</script><img src=x onerror="window.ran = 1"><!--';
const ODD_TEXT = `${IMPORTS} const markup = ${JSON.stringify(MARKUP)};
  test(markup, [meta({ [markup]: markup })], () => {
    console.log(markup);
    currentTest().attach(markup, markup);
    currentTest().attach('page.html', '<!doctype html><script>parent.ran = window.ran = 1</script><img src="missing.png">');
    currentTest().attach('picture.svg', '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40" onload="top.ran = 1"><script>top.ran = 1</script><image href="missing.png"/></svg>');
    throw new Error(markup);
  });
  test('skipped', [disabled(markup)], () => {});`;

const shop = new Project('30', SHOP);
let browser, page, problems;

/** Opens a page from disk, and notes each thing that it must never do. */
async function open(path, { hash = '', ...options } = {}) {
  const url = pathToFileURL(path).href;
  page = await browser.newPage(options);
  page.setDefaultTimeout(15_000);
  page.on('console', (message) => problems.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => problems.push(`error: ${error.message}`));
  page.on(
    'request',
    (request) =>
      request.url().startsWith(url) ||
      /^(?:data|blob):/.test(request.url()) ||
      problems.push(`request: ${request.url()}`),
  );
  await page.goto(url + hash);
  await page.getByRole('search').waitFor();
}

const openMatrix = (options) => open(shop.path('matrix.html'), options);
const section = (name) => page.getByRole('region', { name, exact: true });
const link = (name) => page.getByRole('link', { name });
const focusedText = () => page.locator(':focus').innerText();

/** Waits until the list has this many tests, and gives their names. */
async function listed(count) {
  await page
    .getByRole('status')
    .filter({ hasText: new RegExp(`^${count.toLocaleString('en')} tests? found`) })
    .waitFor();
  return page.getByRole('rowheader').getByRole('link').allTextContents();
}

async function seriousViolations() {
  await page.evaluate(AXE);
  const { violations } = await page.evaluate('axe.run({ preload: false })');
  return violations
    .filter(({ impact }) => /serious|critical/.test(impact))
    .map(({ id, nodes }) => [id, nodes[0].html, nodes[0].failureSummary]);
}

async function tabTo(text) {
  for (let presses = 0; presses < 80; presses += 1) {
    await page.keyboard.press('Tab');
    const name = await page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.textContent');
    if (name.startsWith(text)) return;
  }
  throw new Error(`Tab never reached "${text}".`);
}

beforeAll(async () => {
  browser = await launch();
  await auditOnThreeHosts(shop);
  await shop.command(['--html', 'run.html', '-Dos.name=windows', '--capture-output', '--fail-on-flaky']);
});
afterAll(() => browser.close());
beforeEach(() => void (problems = []));
afterEach(async () => {
  await page.context().close();
  expect(problems).toEqual([]);
});

describe('the timeline', () => {
  const busy = new Project('30', BUSY);
  beforeAll(() => runBusy(busy));

  test.each([
    ['a desk', {}],
    ['a phone, in the dark', { ...PHONE, colorScheme: 'dark' }],
  ])('has a row for each worker, with its waits inside their files, on %s', async (_, options) => {
    await open(busy.path('r.html'), options);
    const timeline = section('Timeline');
    expect(await timeline.getByRole('list', { name: /^Worker/ }).count()).toBe(4);
    const wait = timeline.getByRole('img', { name: /^waited .* for the lock “<b>db:/ });
    const [inner, outer] = [await wait.boundingBox(), await wait.locator('..').locator('.bar').boundingBox()];
    expect([inner.x >= outer.x, inner.width > outer.width / 4, inner.width < outer.width]).toEqual([true, true, true]);
    await timeline
      .getByRole('img', { name: /for the fixture “server”/ })
      .first()
      .waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
    expect(await seriousViolations()).toEqual([]);
  });

  test("leads to a file's tests", async () => {
    await open(busy.path('r.html'));
    await section('Timeline')
      .getByRole('link', { name: /^rates/ })
      .click();
    expect(await listed(1)).toEqual(['writes']);
  });

  test('is there for each report of an audit', async () => {
    await openMatrix();
    await section('Timeline').locator('summary').first().click();
    await section('Timeline').getByRole('list', { name: 'Worker 1' }).waitFor();
    expect(await section('Timeline').locator('summary').count()).toBe(3);
  });
});

describe('the overview', () => {
  test.each([
    ['matrix.html', [expect.stringMatching(/^Ran nowhere\d/)], 'Tests by host13'],
    ['run.html', [], 'All tests13'],
  ])('of %s answers in order', async (name, nowhere, last) => {
    await open(shop.path(name));
    expect(await page.getByRole('heading', { level: 2 }).allTextContents()).toEqual([
      'Failed1',
      ...nowhere,
      expect.stringMatching(/^Skipped\d/),
      'Flaky1',
      'Slowest',
      'Timeline',
      last,
    ]);
  });

  test('shows a failure with its host, error, attempts and output', async () => {
    await openMatrix();
    await section('Failed').getByText('Output').click();
    await section('Failed').getByText('using the last one').first().waitFor();
    expect(await section('Failed').innerText()).toMatch(
      /adds VAT[^]*windows[^]*"gross": 116[^]*Attempt 1 failed[^]*pricing 3 items/,
    );
  });

  test('gives the reason for what ran nowhere, once if the hosts agree', async () => {
    await openMatrix();
    expect(await section('Ran nowhere').getByRole('definition').allTextContents()).toEqual([
      'environment variable PAYMENT_SANDBOX is not set',
    ]);
  });

  test('groups skips by reason, and links to a whole group', async () => {
    await openMatrix();
    expect(await section('Skipped').getByRole('heading', { level: 3 }).first().textContent()).toBe(
      'disabled on windows disabledOnOs',
    );
    await link('All 4 tests with this reason').click();
    expect(await listed(4)).toContain('export › to a pipe › survives a slow reader');
  });

  test('lists the slowest test and fixture', async () => {
    await openMatrix();
    expect(await section('Slowest').innerText()).toMatch(
      /List all\s+checkout › saves the order[^]*database\s+fixture of scope file, 3 set-ups/,
    );
  });

  test('has a grid of tests by host', async () => {
    await openMatrix();
    const icons = page.getByRole('row', { name: /keeps a long path/ }).getByRole('img');
    expect(await icons.evaluateAll((all) => all.map((icon) => icon.ariaLabel))).toEqual([
      'Skipped',
      'Skipped',
      'Passed',
    ]);
  });
});

describe('filters', () => {
  beforeEach(() => openMatrix());

  test.each([
    ['VAT checkout', 'checkout › adds VAT to the total'],
    ['hung up', 'checkout › sends the receipt'],
    ['enabledOnOs', 'export › keeps a long path'],
  ])('a search for "%s" finds its test', async (words, name) => {
    await page.getByRole('searchbox').pressSequentially(words);
    expect(await listed(1)).toEqual([name]);
    expect(await page.getByRole('searchbox').inputValue()).toBe(words);
  });

  test('by outcome', async () => {
    await link(/^Flaky/).click();
    expect(await listed(1)).toEqual(['checkout › sends the receipt']);
  });

  test.each([
    ['tag', 'db', 'checkout › saves the order'],
    ['condition', 'enabledOnOs', 'export › keeps a long path'],
  ])('by %s', async (filter, choice, name) => {
    await page.getByLabel(`Filter by ${filter}`).selectOption(choice);
    expect(await listed(1)).toEqual([name]);
  });

  test('by host and outcome together, in a view that can be linked to', async () => {
    await page.getByLabel('Filter by host').selectOption(WINDOWS);
    await listed(13);
    await link(/^Skipped/).click();
    const names = await listed(5);
    await openMatrix({ hash: new URL(page.url()).hash });
    expect(await listed(5)).toEqual(names);
    expect(await page.getByLabel('Filter by host').inputValue()).toBe(WINDOWS);
  });

  test('Back undoes a whole search', async () => {
    await page.getByRole('searchbox').pressSequentially('pipe');
    await listed(4);
    await page.goBack();
    await section('Failed').waitFor();
    expect(await page.getByRole('searchbox').inputValue()).toBe('');
  });
});

describe('a link to a test', () => {
  test("opens it, in another run's page too", async () => {
    await openMatrix();
    await open(shop.path('run.html'), {
      hash: await link(/adds VAT/)
        .first()
        .getAttribute('href'),
    });
    expect(await page.getByRole('main').getByRole('heading').allTextContents()).toEqual([
      'checkout › adds VAT to the total',
      'Failed',
    ]);
  });

  test('says so if there is no such test', async () => {
    await openMatrix({ hash: '#test=gone&outcome=%E0%A4%A&tag=__proto__' });
    expect(await section('No such test').count()).toBe(1);
  });
});

describe('an image', () => {
  beforeEach(() => openMatrix());

  test('opens at its own size', async () => {
    await page.getByRole('button', { name: 'Open totals.png' }).click();
    const image = page.getByRole('dialog').getByRole('img', { name: 'totals.png' });
    expect(await image.evaluate((element) => element.decode().then(() => element.width))).toBe(360);
  });

  test('can be downloaded', async () => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Download totals.png' }).click(),
    ]);
    expect([download.suggestedFilename(), readFileSync(await download.path())]).toEqual(['totals.png', CHART]);
  });
});

test('the keyboard alone finds a failure, opens its image and comes back', async () => {
  await openMatrix();
  await page.keyboard.press('/');
  await page.keyboard.type('checkout');
  await listed(7);
  await page.keyboard.press('Enter');
  expect(await page.getByRole('rowheader').first().locator(':focus').count()).toBe(1);
  await page.keyboard.press('/');
  await tabTo('checkout › adds VAT');
  await page.keyboard.press('ArrowDown');
  expect(await focusedText()).toContain('saves the order');
  for (const key of ['ArrowUp', 'Enter']) await page.keyboard.press(key);
  await link(/Back to the list/).waitFor();
  await tabTo('Open totals.png');
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await page.goBack();
  await listed(7);
  expect(await page.locator(':focus').textContent()).toBe('checkout › adds VAT to the total');
});

describe.each([
  ['light', {}],
  ['dark', { colorScheme: 'dark' }],
  ["a phone's width", PHONE],
])('in %s', (_, options) => {
  const VIEWS = {
    'the overview': async () => {},
    'a list': () =>
      link(/^Skipped/)
        .click()
        .then(() => listed(6)),
    'a test': () =>
      link(/adds VAT/)
        .first()
        .click()
        .then(() => link(/Back to/).waitFor()),
    'an image': () =>
      page
        .getByRole('button', { name: 'Open totals.png' })
        .click()
        .then(() => page.getByRole('dialog').waitFor()),
  };

  test.each(Object.keys(VIEWS))('%s has no serious axe violation, and fits the width', async (view) => {
    await openMatrix(options);
    await VIEWS[view]();
    expect(await seriousViolations()).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0);
  });

  test("a run's page, with its notices, has no serious axe violation", async () => {
    await open(shop.path('run.html'), options);
    expect(await section('Notices').innerText()).toContain('failOnFlaky');
    expect(await seriousViolations()).toEqual([]);
  });
});

test("the page follows the system's dark setting, until its button is pressed", async () => {
  await openMatrix({ colorScheme: 'dark' });
  const isDark = () => page.evaluate('Number(/\\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 100');
  expect(await isDark()).toBe(true);
  await page.getByRole('button', { name: /light and dark/ }).click();
  expect(await isDark()).toBe(false);
  await page.reload();
  await page.getByRole('search').waitFor();
  expect(await isDark()).toBe(false);
});

describe("users' text", () => {
  const project = new Project('30', {
    'package.json': JSON.stringify({ name: `</title>${MARKUP}` }),
    'a.test.js': ODD_TEXT,
  });
  beforeAll(() => project.command(['--html=r.html', '--capture-output']));
  // Without the security policy, which would hide a fault in the escaping.
  beforeEach(() => open(project.path('r.html'), { bypassCSP: true }));
  afterEach(async () => expect(await page.evaluate('window.ran')).toBeUndefined());

  test('stays text in the title and in a reason', async () => {
    expect(await page.title()).toContain(MARKUP);
    expect(await section('Skipped').getByRole('heading', { level: 3 }).textContent()).toContain(MARKUP);
  });

  test("stays text in a test's name, error, output, attachment and metadata", async () => {
    await section('Failed').getByRole('link', { name: MARKUP }).click();
    await link(/Back to/).waitFor();
    expect((await page.getByRole('main').textContent()).split(MARKUP)).toHaveLength(8);
  });

  test('an HTML attachment is shown as its source', async () => {
    await page.getByRole('button', { name: 'Open page.html' }).click();
    expect(await page.getByRole('dialog').innerText()).toContain('<script>parent.ran');
  });

  test('an SVG attachment is shown as a picture', async () => {
    await page.getByRole('button', { name: 'Open picture.svg' }).click();
    expect(
      await page
        .getByRole('dialog')
        .getByRole('img')
        .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBe(40);
  });
});

test('a later failure shows its values in one line, and opens', async () => {
  const project = new Project('30', `test.each([1, 2, 3, 4])('is %i', (n) => expect(n).toBe(0));`);
  await project.command(['--html=r.html']);
  await open(project.path('r.html'));
  await section('Failed').getByText('Expected: 0 · Received: 4').click();
  await section('Failed').getByText('Received: 4', { exact: true }).waitFor();
  expect(await section('Failed').getByText('Object.is equality').count()).toBe(4);
});

describe('of a red run', () => {
  const red = new Project('30', {
    'packages/a-long-name/src/features/checkout/payment.test.js': `${IMPORTS}
      test('differs', () => { throw new Error('broke on ' + OS.current()); });
      test('times out', () => new Promise(() => {}), 20);
      test('long diff', () => expect(Array.from({ length: 80 }, (_, n) => n)).toEqual([]));
      test('parked', [quarantined('the CDN drops calls', { until: '2999-01-01' })], () => { throw new Error('reset'); });
      test('recovered', [quarantined('was flaky')], () => {});
      test('left out', [tag('slow')], () => {});
      test('off', [valueSource(1, 2, 3, 4), disabledIfArguments(() => true)], () => {});
      test('needs it', [enabledIfEnv('NONE')], () => {});
      test('many', [rangeSource(0, 300)], () => {});`,
    'crash.test.js': `test('exits', () => process.kill(process.pid, 'SIGKILL'));`,
  });
  const openRun = (options) => open(red.path('run.html'), options);
  beforeAll(async () => {
    const args = ['--tags=!slow', '--maxWorkers=2', '--no-cache', '--randomize', '--seed=7'];
    await red.command([...args, '-Dos.name=linux', '--report-json=out/a/report.json', '--html=run.html']);
    await red.command([...args, '-Dos.name=windows', '--report-json=out/b/report.json']);
    await red.command(['audit', 'out', '--html=both.html']);
  });

  test('quarantined tests have their reasons and dates, and those that passed are apart', async () => {
    await openRun();
    expect(await section('Quarantined, and failed').innerText()).toMatch(
      /parked[^]*the CDN drops calls, until 2999-01-01[^]*reset/,
    );
    expect(await section('Quarantined, and passed').innerText()).toMatch(/recovered[^]*was flaky/);
    expect(await seriousViolations()).toEqual([]);
  });

  test('what was filtered out is apart from what was skipped', async () => {
    await openRun();
    expect(await section('Filtered out').innerText()).toMatch(/^Filtered out\s1[^]*left out/);
    expect([await section('Skipped').getByText('left out').count(), await section('Ran nowhere').count()]).toEqual([
      0, 0,
    ]);
  });

  test('a failure has a command to copy, with the seed', async () => {
    await openRun({ hash: '#q=differs', permissions: ['clipboard-read', 'clipboard-write'] });
    await link('differs').click();
    await page.getByRole('button', { name: 'Copy the command' }).click();
    await page.getByText('Copied').waitFor();
    expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
      /payment.test.js' -t '\^differs\$' --randomize --seed=7$/,
    );
  });

  test('a timeout is said once, a crash is called one, and a cut error says so', async () => {
    await openRun({ hash: '#outcome=failed' });
    await link('times out').click();
    expect((await page.locator('.error').innerText()).match(/Exceeded timeout/g)).toHaveLength(1);
    await page.goBack();
    await link('crash.test.js').click();
    await page.getByText('its worker crashed').waitFor();
    expect(await page.getByRole('main').innerText()).not.toMatch(/\bload\b/);
    await page.goBack();
    await link('long diff').click();
    await page.getByRole('button', { name: /^Show all \d+ lines/ }).click();
    expect(await page.locator('.error pre').evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
  });

  test('each host has its own error, and each report its own name', async () => {
    await open(red.path('both.html'));
    const line = section('Failed').getByRole('listitem').filter({ hasText: 'differs' });
    expect(await line.innerText()).toMatch(/linux [^]*broke on linux[^]*windows [^]*broke on windows/);
    await line.getByRole('link').click();
    for (const name of ['a/report.json', 'b/report.json']) await page.getByText(name, { exact: true }).waitFor();
  });

  test("at a phone's width, a row has its time and its file's name, and a list can be sorted", async () => {
    await openRun({ ...PHONE, hash: '#outcome=failed' });
    const row = page.getByRole('row').filter({ hasText: 'times out' });
    expect(await row.getByText(/^\d+ ms$/).isVisible()).toBe(true);
    expect(await row.getByText(/^payment.test.js/).evaluate((name) => name.scrollWidth <= name.clientWidth)).toBe(true);
    await page.getByRole('combobox', { name: 'Sort' }).selectOption('By name');
    await page.getByRole('row').last().getByText('times out').waitFor();
    expect(await listed(4)).toEqual(['crash.test.js', 'differs', 'long diff', 'times out']);
  });

  test('the keyboard keeps its place after End, Page Down and Next', async () => {
    await openRun({ hash: '#q=many&sort=name' });
    await listed(300);
    const rowAfter = async (key, pattern) => {
      await page.keyboard.press(key);
      await page.locator('a:focus').filter({ hasText: pattern }).waitFor();
      return page.locator('a:focus').evaluate((focused) => focused.closest('.row')?.ariaRowIndex);
    };
    await page.keyboard.press('/');
    expect([await rowAfter('Enter', /\[1]/), await rowAfter('End', /\[300]/), await rowAfter('Home', /\[1]/)]).toEqual([
      '2',
      '301',
      '2',
    ]);
    expect(Number(await rowAfter('PageDown', /\[(?!1])/))).toBeGreaterThan(5);
    await rowAfter('Home', /\[1]/);
    await page.keyboard.press('Enter');
    await link('Next').focus();
    for (const number of [2, 3]) {
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: `[${number}]` }).waitFor();
    }
    expect(await focusedText()).toBe('Next');
  });

  test('a chosen reason goes with its condition', async () => {
    await openRun();
    await link('All 4 tests with this reason').click();
    await listed(4);
    await page.getByRole('combobox', { name: 'Filter by condition' }).selectOption('enabledIfEnv');
    expect(await listed(1)).toEqual(['needs it']);
  });
});

test('a report from the released version gives a page', async () => {
  const project = new Project('30', { 'released.json': RELEASED });
  await project.command(['audit', 'released.json', '--html=r.html']);
  await open(project.path('r.html'));
  expect(await section('Failed').innerText()).toContain('Error: wrong');
});

test.each([100_000, 400_000])(
  'of %i tests only those in view are drawn, and the last can be reached',
  async (count) => {
    const tests = Array.from({ length: count }, (_, number) => ({
      titles: [`case ${number + 1}`],
      duration: 1,
      outcome: 'passed',
      tags: [],
    }));
    const project = new Project('30', {
      'r.json': JSON.stringify({ ...JSON.parse(RELEASED), files: [{ path: 'a.test.js', duration: 1, tests }] }),
    });
    await project.command(['audit', 'r.json', '--html=r.html']);
    await open(project.path('r.html'), { hash: '#outcome=all' });
    expect((await listed(count)).length).toBeLessThan(40);
    await page.getByRole('table').evaluate((table) => table.scrollTo(0, table.scrollHeight));
    await link(`case ${count}`).click();
    await page.getByRole('heading', { name: `case ${count}` }).waitFor();
    await page.goBack();
    await listed(count);
    expect(await focusedText()).toBe(`case ${count}`);
  },
);
