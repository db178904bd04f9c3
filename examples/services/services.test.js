const { currentTest, test } = require('jest-jupiter');
const { needsService, serviceUrl } = require('./needs-service');

test('the stock service counts oak', [needsService()], async () => {
  const response = await fetch(serviceUrl(currentTest()));
  expect(await response.json()).toEqual({ oak: 12 });
});

test('the mail service answers', [needsService({ name: 'mail' })], async () => {
  expect((await fetch(serviceUrl(currentTest()))).status).toBe(200);
});
