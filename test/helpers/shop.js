/* A small project with a result of every kind, for the tests of the HTML report and for the manual's picture of it. */
const { crc32, deflateSync } = require('node:zlib');
const { IMPORTS } = require('./project');

/** A PNG of a bar chart. */
function chart(heights) {
  const [width, height] = [heights.length * 60, 200];
  const pixels = Buffer.alloc((width * 3 + 1) * height);
  for (let y = 0; y < height; y += 1) {
    for (let x = 0; x < width; x += 1) {
      const isBar = x % 60 >= 12 && x % 60 < 48 && height - y < heights[Math.floor(x / 60)];
      pixels.set(isBar ? [70, 120, 220] : [255, 255, 255], y * (width * 3 + 1) + 1 + x * 3);
    }
  }
  const whole = (number) => Buffer.from(number.toString(16).padStart(8, '0'), 'hex');
  const chunk = (name, data) => {
    const body = Buffer.concat([Buffer.from(name), data]);
    return Buffer.concat([whole(data.length), body, whole(crc32(body))]);
  };
  const header = Buffer.concat([whole(width), whole(height), Buffer.from([8, 2, 0, 0, 0])]);
  const signature = Buffer.from('89504e470d0a1a0a', 'hex');
  return Buffer.concat([
    signature,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

const CHART = chart([60, 110, 90, 170, 140, 20]);
const SLEEP = 'const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));';

const SHOP = {
  'package.json': '{ "name": "shop" }',
  'chart.png': CHART,
  'src/checkout.test.js': `${IMPORTS} ${SLEEP}
    const database = fixture({ name: 'database', scope: 'file', setup: () => sleep(120) });
    describe('checkout', [tag('payments')], () => {
      test('adds VAT to the total', [retry(1), meta({ team: 'payments' })], () => {
        console.log('pricing 3 items for DE');
        console.error('no rate for today, using the last one');
        if (currentTest().property('os.name') !== 'windows') return;
        if (currentTest().attempt > 1) {
          currentTest().attach('totals.png', require('node:fs').readFileSync('chart.png'));
          currentTest().attach('basket.json', JSON.stringify({ region: 'DE', items: ['oak', 'pine', 'ash'] }, null, 2));
        }
        expect({ net: 100, gross: 116 }).toEqual({ net: 100, gross: 119 });
      });
      test('saves the order', [tag('db'), inject(database)], () => sleep(250));
      test('refunds by', [valueSource('card', 'cash', 'voucher')], () => sleep(5));
      let tries = 0;
      test('sends the receipt', [retry(2)], () => { if ((tries += 1) < 2) throw new Error('the mail server hung up'); });
      test('charges a real card', [enabledIfEnv('PAYMENT_SANDBOX')], () => {});
    });`,
  'src/export.test.js': `${IMPORTS} ${SLEEP}
    describe('export', [tag('files')], () => {
      test('writes a spreadsheet', () => sleep(40));
      describe('to a pipe', [disabledOnOs('windows')], () => {
        for (const name of ['opens it', 'streams rows', 'closes it', 'survives a slow reader']) test(name, () => sleep(2));
      });
      test('keeps a long path', [enabledOnOs('windows')], () => {});
    });`,
};

/** Runs the project on three simulated hosts, and audits their reports into matrix.html. */
async function auditOnThreeHosts(project) {
  for (const os of ['linux', 'mac', 'windows'])
    await project.command([`-Dos.name=${os}`, '--capture-output', '--report-json', `reports/${os}.json`]);
  return project.command(['audit', 'reports', '--html', 'matrix.html']);
}

module.exports = { auditOnThreeHosts, CHART, SHOP };
