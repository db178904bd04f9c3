const { annotate, inject, resourceLock, test, valueSource } = require('jest-jupiter');
const { emptyShelf } = require('./fixtures');

// These need the shop open. Other readers may run beside them, but not the test that closes it.
annotate(resourceLock('opening hours', { mode: 'read' }));

test(
  'a shelf holds only what this test put there',
  [valueSource('oak', 'elm'), inject(emptyShelf)],
  async (item, url) => {
    await fetch(`${url}/${item}`, { method: 'PUT' });
    expect(await (await fetch(url)).json()).toEqual([item]);
  },
);
