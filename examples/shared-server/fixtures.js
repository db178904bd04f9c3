const { randomUUID } = require('node:crypto');
const { fixture } = require('jest-jupiter');
const { serve } = require('./stock-server');

// One server for the run.
const shop = fixture({
  name: 'shop',
  scope: 'run',
  async setup({ onClose }) {
    const { url, stop } = await serve();
    onClose(stop);
    return url;
  },
});

// A shelf for each worker, so that files that run side by side do not see each other's items.
const shelf = fixture({
  name: 'shelf',
  scope: 'worker',
  setup: async ({ use }) => `${await use(shop)}/${randomUUID()}`,
});

// That shelf, cleared after each test.
const emptyShelf = fixture({
  name: 'emptyShelf',
  async setup({ use, onClose }) {
    const url = await use(shelf);
    onClose(() => fetch(url, { method: 'DELETE' }));
    return url;
  },
});

module.exports = { emptyShelf, shelf, shop };
