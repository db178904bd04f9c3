const { disabledIfFile, enabledIfFile } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');
const { testTwins } = require('../../../helpers/condition-twins');
const { scratchFiles } = require('../../../helpers/files');

const filePath = scratchFiles()('a.test.js', '');

testTwins([
  ['IfFile', ['<rootDir>/package.json'], true, 'package.json exists'],
  ['IfFile', ['./src'], true, 'src exists'],
  ['IfFile', ['./absent.pem'], false, 'absent.pem does not exist'],
  ['IfFile', ['./package.json/inside'], false, 'package.json/inside does not exist'],
]);

test('a path starts at the test file', async () => {
  expect((await evaluate(enabledIfFile('./a.test.js'), { filePath })).enabled).toBe(true);
  expect((await evaluate(disabledIfFile('package.json'), { filePath })).enabled).toBe(true);
});

test("a path that is a variable's value is not printed", async () => {
  const { reason } = await evaluate(enabledIfFile('/keys/of/someone.pem'), { env: { KEY: '/keys/of/someone.pem' } });
  expect(reason).toBe('the path in KEY does not exist');
  const inside = await evaluate(enabledIfFile('/keys/of/someone.pem'), { env: { ALL: '/keys', KEYS: '/keys/of' } });
  expect(inside.reason).toBe('$KEYS/someone.pem does not exist');
});
