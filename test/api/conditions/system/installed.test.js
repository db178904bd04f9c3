const { enabledIfInstalled } = require('../../../../build');
const { evaluate } = require('../../../../build/entries/testkit');
const { testTwins } = require('../../../helpers/condition-twins');
const { scratchFiles } = require('../../../helpers/files');

const write = scratchFiles();
const filePath = write('a.test.js', '');
const PACKAGES = {
  react: { version: '17.0.2' },
  '@shop/cart': { version: '2.1.0' },
  sealed: { version: '3.0.0', exports: { '.': './index.js', './part': './index.js' } },
  'only-esm': { version: '4.0.0', exports: { import: './index.js' } },
  beta: { version: '19.0.0-rc.1' },
  unversioned: {},
  dual: { version: '1.5.0', exports: { './*': './cjs/*' } },
};
for (const [name, manifest] of Object.entries(PACKAGES)) {
  write(`node_modules/${name}/package.json`, JSON.stringify({ name, ...manifest }));
  write(`node_modules/${name}/index.js`, `throw new Error('loaded');`);
}
write('node_modules/dual/cjs/package.json', '{"type":"commonjs"}');

testTwins([
  ['IfInstalled', ['semver'], true, 'the package semver is installed'],
  ['IfInstalled', ['@types/semver'], true, 'the package @types/semver is installed'],
  ['IfInstalled', ['no-such-package'], false, 'the package no-such-package is not installed'],
  ['IfInstalled', ['semver@7'], true, `disabled on semver 7; this is ${require('semver/package.json').version}`],
]);

test.each([
  ['react@>=18', 'needs react >=18; this is 17.0.2'],
  ['react@^17', undefined],
  ['react@16 || 17', undefined],
  ['@shop/cart@<2', 'needs @shop/cart <2; this is 2.1.0'],
  ['@shop/cart@~2.1', undefined],
  ['sealed@3', undefined],
  ['sealed/part@4', 'needs sealed 4; this is 3.0.0'],
  ['sealed/other@3', 'needs sealed/other 3; it is not installed'],
  ['only-esm@>=4', undefined],
  ['beta@>=19', undefined],
  ['beta@<19', 'needs beta <19; this is 19.0.0-rc.1'],
  ['beta@>=19.0.0-rc.2', 'needs beta >=19.0.0-rc.2; this is 19.0.0-rc.1'],
  ['dual@>=1', undefined],
  ['absent@1', 'needs absent 1; it is not installed'],
])('%s gives the reason %p', async (spec, reason) => {
  expect(await evaluate(enabledIfInstalled(spec), { filePath })).toMatchObject({ enabled: !reason, reason });
});

test('a range for a package with no version fails the test', async () => {
  const { error } = await evaluate(enabledIfInstalled('unversioned@1'), { filePath });
  expect(error.message).toContain('unversioned has no version in a package.json. Leave out "@1".');
});

test.each(['latest', '>=18,<19', '', ' '])('the range %p is refused at once', (range) => {
  expect(() => enabledIfInstalled(`react@${range}`)).toThrow(/a range after "react@", such as ">=18"/);
});

test.each(['react >=18', 'react>=18', 'react 18', 'react @18'])(
  '%p is refused, since no package has that name',
  (spec) => {
    expect(() => enabledIfInstalled(spec)).toThrow("with @ before any range, as in 'react@>=18'");
  },
);
