// Try: npx jest-jupiter --config examples/jest.config.js strategy -Dserver.strategy=http
const { annotate, currentTest, enabledIfProperty, extendWith, when } = require('jest-jupiter');
const { greet, serve } = require('./greeter');

const inProcess = {
  name: 'in-process server',
  beforeAll: (context) => context.store('client').set('get', async (path) => greet(path).body),
};

const overHttp = {
  name: 'HTTP server',
  async beforeAll(context) {
    const { url, stop } = await serve();
    context.onClose(stop);
    context.store('client').set('get', async (path) => (await fetch(url + path)).text());
  },
};

annotate(
  when(enabledIfProperty('server.strategy', 'in-process'), extendWith(inProcess)),
  when(enabledIfProperty('server.strategy', 'http'), extendWith(overHttp)),
);

test('either kind of server greets', async () => {
  const get = currentTest().store('client').get('get');
  expect(await get('/Elm')).toBe('Hello, Elm');
});
