const { appendFileSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { describe, fixture, fixtureSource, inject, override, tempDir, test } = require('jest-jupiter');
const { createTill } = require('./till');

const payments = fixture({ name: 'payments', setup: () => ({ charge: () => true }) });

const journal = fixture({
  name: 'in memory',
  setup() {
    const items = [];
    return { add: (item) => items.push(item), list: () => items };
  },
});

const fileJournal = fixture({
  name: 'in a file',
  async setup({ use }) {
    const path = join(await use(tempDir), 'journal.txt');
    appendFileSync(path, '');
    return {
      add: (item) => appendFileSync(path, `${item}\n`),
      list: () => readFileSync(path, 'utf8').split('\n').slice(0, -1),
    };
  },
});

const till = fixture({ name: 'till', setup: async ({ use }) => createTill(await use(payments), await use(journal)) });

// The whole block runs once for each journal. The till is never told: it asks for `journal` as always.
describe('a till with its journal', [fixtureSource(journal, journal, fileJournal)], () => {
  test('writes a sale down', [inject(till, journal)], ({ sell }, { list }) => {
    expect([sell('oak', 100), list()]).toEqual(['sold', ['oak']]);
  });

  describe('when the card is declined', [override(payments, () => ({ charge: () => false }))], () => {
    test('writes nothing down', [inject(till, journal)], ({ sell }, { list }) => {
      expect([sell('oak', 100), list()]).toEqual(['declined', []]);
    });
  });
});
