const { once } = require('node:events');
const { createServer } = require('node:http');

function greet(path) {
  const name = decodeURIComponent(path.slice(1));
  return name ? { status: 200, body: `Hello, ${name}` } : { status: 404, body: 'Who?' };
}

/** Serves `greet` on a free loopback port. */
async function serve() {
  const server = createServer((request, response) => {
    const { status, body } = greet(request.url);
    response.writeHead(status, { connection: 'close' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, stop: () => once(server.close(), 'close') };
}

module.exports = { greet, serve };
