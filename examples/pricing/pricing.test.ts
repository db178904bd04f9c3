import { expect } from '@jest/globals';
import {
  argumentNames,
  cartesian,
  caseTitle,
  csvFileSource,
  csvSource,
  describe,
  disabled,
  disabledIfArguments,
  emptySource,
  enumSource,
  jsonFileSource,
  methodSource,
  named,
  nullAndEmptySource,
  nullSource,
  rangeSource,
  repeated,
  row,
  tag,
  test,
  valueSource,
  xray,
} from 'jest-jupiter';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { discountPercent, gross, type Line, netTotal, parsePrice, Region } from './pricing';

async function loadOrders(): Promise<[Line[], number][]> {
  const orders: { lines: Line[]; total: number }[] = JSON.parse(await readFile(join(__dirname, 'orders.json'), 'utf8'));
  return orders.map(({ lines, total }) => [lines, total]);
}

describe('totals', [xray({ requirements: 'SHOP-1' })], () => {
  test(
    'match the recorded orders',
    [methodSource(loadOrders), caseTitle('order {index} costs {1}')],
    (lines, total) => {
      expect(netTotal(lines)).toBe(total);
    },
  );

  const oddOrders = methodSource(
    () => [
      row<[Line[]]>([]).named('no lines').with(tag('edge')),
      row(named('a free sample', [{ cents: 0, quantity: 1 }])),
    ],
    { rowTags: ['edge'] },
  );
  test('are zero for', [oddOrders], (lines) => {
    expect(netTotal(lines)).toBe(0);
  });

  test('include shipping', [disabled('the carrier has not published its rates')], () => {
    expect(netTotal([{ cents: 100, quantity: 1 }])).toBe(595);
  });
});

describe('discounts', () => {
  const tiers = csvSource(['quantity, percent', '9, 0', '10, 5', '100, 10'], { header: true, types: ['int', 'int'] });
  test('follow the tiers', [tiers], (quantity, percent) => {
    expect(discountPercent(quantity)).toBe(percent);
  });

  test('never fall as the quantity grows', [rangeSource(0, 120, { step: 40 })], (quantity) => {
    expect(discountPercent(quantity + 40)).toBeGreaterThanOrEqual(discountPercent(quantity));
  });
});

describe('VAT', () => {
  const checks = csvFileSource('./vat.csv', {
    columns: { region: ['DE', 'IE', 'CH'], net: 'number', gross: 'number' },
  });
  test("matches the accountant's sheet", [checks], (check) => {
    expect(gross(Math.round(check.net * 100), check.region as Region)).toBe(Math.round(check.gross * 100));
  });

  test(
    'raises the price',
    [
      cartesian(enumSource(Region), valueSource(1, 1000)),
      argumentNames('region', 'cents'),
      disabledIfArguments((_region: Region, cents: number) => cents < 10, { reason: 'rounds to no tax' }),
    ],
    (region, cents) => {
      expect(gross(cents, region)).toBeGreaterThan(cents);
    },
  );

  describe('in each region', [enumSource(Region)], (region) => {
    test('is nothing on nothing', () => {
      expect(gross(0, region)).toBe(0);
    });
  });
});

describe('parsePrice', () => {
  test('reads', [jsonFileSource<[string, number]>('./prices.json')], (text, cents) => {
    expect(parsePrice(text)).toBe(cents);
  });

  test('refuses', [nullAndEmptySource(), valueSource('free', '1.5')], (text) => {
    expect(parsePrice(text)).toBeUndefined();
  });

  test('does not throw on', [nullSource(), emptySource()], (text) => {
    expect(() => parsePrice(text)).not.toThrow();
  });

  const rounds = repeated((context) => Number(context.property('fuzz.rounds')), { failureThreshold: 1 });
  test('reads back a random price', [tag('slow'), rounds], () => {
    const cents = Math.floor(Math.random() * 1e6);
    expect(parsePrice((cents / 100).toFixed(2))).toBe(cents);
  });
});
