const { currentTest, inject, resourceLock, test } = require('jest-jupiter');
const { emptyShelf, shop } = require('./fixtures');

test('a closed shop takes nothing', [inject(shop, emptyShelf), resourceLock('opening hours')], async (url, shelf) => {
  currentTest().onClose(() => fetch(`${url}/shop/open`, { method: 'PUT' }));
  await fetch(`${url}/shop/closed`, { method: 'PUT' });
  expect((await fetch(`${shelf}/oak`, { method: 'PUT' })).status).toBe(503);
});
