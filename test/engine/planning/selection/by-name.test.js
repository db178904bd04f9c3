const { valueSource } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');
const { scratchFiles } = require('../../../helpers/files');

const write = scratchFiles();

describe('a test list', () => {
  const enabledBy = async (list) => {
    const { cases } = await evaluate(valueSource(true, false), { settings: { testList: write('list.txt', list) } });
    return cases.map(({ enabled }) => enabled);
  };

  test('can choose a single case', async () => {
    expect(await enabledBy('test [2] false')).toEqual([false, true]);
  });

  test('can choose all cases but one', async () => {
    expect(await enabledBy('test\ntest [2] false, no')).toEqual([true, false]);
  });
});
