const { once } = require('node:events');
const { readFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { join } = require('node:path');
const { parse } = require('dot-properties');
const { selectsTag } = require('jest-jupiter/config');

const properties = parse(readFileSync(join(__dirname, '../jupiter.properties'), 'utf8'));

async function listen(name, body) {
  const server = createServer((_request, response) => response.end(JSON.stringify(body)));
  await once(server.listen(Number(properties[`${name}.port`]), '127.0.0.1'), 'listening');
  return server;
}

module.exports = async () => {
  // The check-in profile leaves out the service tests, so it starts nothing.
  if (!selectsTag('service')) return;
  globalThis.stockService = await listen('stock', { oak: 12 });
  // The mail service is stopped again at once, to show a skip on a port that is known to be free.
  await once((await listen('mail', {})).close(), 'close');
};
