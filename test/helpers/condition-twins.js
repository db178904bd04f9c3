const api = require('../../build');
const { evaluate } = require('../../build/entries/testkit');

const host = { properties: { 'os.name': 'Windows 11', 'os.arch': 'amd64', 'node.version': '20.11.1' } };

/**
 * Tests `enabled<stem>(...args)` and `disabled<stem>(...args)` on a simulated Windows x64 host with Node 20.11.1.
 * Each row is `[stem, args, holds, reason]`: whether the condition holds there, and the reason of the twin that skips.
 */
function testTwins(rows) {
  describe.each(rows)('the twins %s, given %j', (stem, args, holds, reason) => {
    const [running, skipped] = holds ? ['enabled', 'disabled'] : ['disabled', 'enabled'];

    test(`${running}${stem} lets the test run`, async () => {
      expect(await evaluate(api[running + stem](...args), host)).toMatchObject({ enabled: true });
    });

    test(`${skipped}${stem} skips it, and says why`, async () => {
      expect(await evaluate(api[skipped + stem](...args), host)).toMatchObject({
        outcome: 'disabled',
        reason,
        condition: skipped + stem,
      });
    });
  });
}

module.exports = { testTwins };
