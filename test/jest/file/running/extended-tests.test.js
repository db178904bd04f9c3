const { runTracedSuite } = require('../../../helpers/traced-suite');
const { VERSIONS } = require('../../../helpers/project');

const SUITE = `
      let count = 0;
      const load = () => { jest.isolateModules(() => require('./package.json') && require('./empty')); jest.useFakeTimers(); jest.runAllTimers(); jest.useRealTimers(); count += 1; };
      test('first', () => {});
      describe('block', [extendWith({ name: 'x', beforeAll: load, afterAll: load, onResult: load, beforeEach: () => jest.spyOn(Math, 'random').mockReturnValue(4) })], () => {
        test('a', () => expect(Math.random()).toBe(4));
      });
      test('last', () => expect([count, Math.random() < 1]).toEqual([3, true]));`;

describe.each(VERSIONS)('extensions on Jest %s', (version) => {
  let result;
  beforeAll(async () => {
    result = await runTracedSuite(version, SUITE, { config: { restoreMocks: true }, files: { 'empty.js': '' } });
  });

  test("beforeEach runs after Jest's mock resets, so its spy reaches the test", () => {
    expect(result.said['block a']).toBe('passed');
  });

  test('beforeAll, afterAll and onResult can require modules and use timers', () => {
    expect(result.said.last).toBe('passed');
  });

  test('nothing that the callbacks do fails the run', () => {
    const { exitCode, output } = result;
    expect({ exitCode, output }).toMatchObject({ exitCode: 0 });
  });
});
