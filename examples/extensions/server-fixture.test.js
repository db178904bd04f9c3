const { fixture, inject, test, valueSource } = require('jest-jupiter');
const { serve } = require('./greeter');

const serverUrl = fixture({
  name: 'server',
  scope: 'file',
  async setup(context) {
    const { url, stop } = await serve();
    context.onClose(stop);
    return url;
  },
});

test('the server greets', [valueSource('Oak', 'Größe'), inject(serverUrl)], async (name, url) => {
  expect(await (await fetch(`${url}/${name}`)).text()).toBe(`Hello, ${name}`);
});

test('the server wants a name', [inject(serverUrl)], async (url) => {
  expect((await fetch(url)).status).toBe(404);
});
