const { once } = require('node:events');
const { createServer } = require('node:http');

/** Keeps a list of items for each shelf, and one switch for them all: a closed shop takes nothing. */
async function serve() {
  const shelves = new Map();
  let isOpen = true;
  const server = createServer(({ method, url }, response) => {
    const [, shelf, item] = url.split('/');
    const items = shelves.get(shelf) ?? [];
    if (shelf === 'shop') isOpen = item === 'open';
    else if (method === 'DELETE') shelves.delete(shelf);
    else if (method === 'PUT' && isOpen) shelves.set(shelf, [...items, item]);
    else if (method === 'PUT') response.statusCode = 503;
    response.setHeader('connection', 'close').end(JSON.stringify(items));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => once(server.close(), 'close') };
}

module.exports = { serve };
