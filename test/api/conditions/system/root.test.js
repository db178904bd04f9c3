const { disabledAsRoot, enabledAsRoot } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');

test.each([
  [enabledAsRoot, true, undefined],
  [enabledAsRoot, false, 'needs root; this is another user'],
  [disabledAsRoot, true, 'disabled for root; this user is root'],
  [disabledAsRoot, false, undefined],
])('%p, where user.root is %p, gives the reason %p', async (twin, root, reason) => {
  expect(await evaluate(twin(), { properties: { 'user.root': root } })).toMatchObject({ enabled: !reason, reason });
});

test('the real user decides where none is simulated', async () => {
  expect((await evaluate(enabledAsRoot())).enabled).toBe(require('node:os').userInfo().uid === 0);
});
