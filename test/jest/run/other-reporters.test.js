const { IMPORTS, run } = require('../../helpers/project');

test("another reporter hears of each case's start and end", async () => {
  const files = {
    'mine.js': `require('./trace.cjs'); module.exports = class { onTestCaseStart(_, { title }) { trace('start ' + title); } onTestCaseResult(_, { status }) { trace(status); } };`,
    'a.test.js': `${IMPORTS} test('a', [valueSource(1)], () => {});`,
  };
  const { events } = await run('30', files, { reporters: ['default', 'jest-jupiter/reporter', './mine.js'] });
  expect(events).toEqual(['start [1] 1', 'passed']);
});
