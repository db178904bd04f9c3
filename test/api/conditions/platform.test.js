const { enabledInNativeImage, enabledOnArch, enabledOnOs, OS } = require('../../../build');
const { evaluate } = require('../../../build/entries/testkit');
const { testTwins } = require('../../helpers/condition-twins');

testTwins([
  ['OnOs', ['linux', 'mac'], false, 'needs linux or mac; this is windows'],
  ['OnOs', ['WIN32'], true, 'disabled on windows'],
  ['OnOs', [OS.WINDOWS, { arch: 'aarch64' }], false, 'needs windows on arm64; this is windows on x64'],
  ['OnOs', [{ arch: ['x86_64'] }], true, 'disabled on x64'],
  ['OnOs', ['darwin', { reason: 'uses launchd' }], false, 'uses launchd (needs mac; this is windows)'],
  ['OnArch', ['arm64'], false, 'needs arm64; this is x64'],
  ['OnRuntime', ['bun', 'Deno'], false, 'needs bun or deno; this is node'],
  ['InNativeImage', [], false, 'needs a native image (a single executable application)'],
]);

test('a simulated native image counts, in any spelling of true', async () => {
  expect((await evaluate(enabledInNativeImage(), { properties: { 'native.image': 'YES' } })).enabled).toBe(true);
});

test('a misspelt system is refused with the fix', () => {
  expect(() => enabledOnOs('linx')).toThrow('enabledOnOs: unknown system "linx". Did you mean "linux"?');
});

test('an empty list of systems is refused', () => {
  expect(() => enabledOnOs()).toThrow('expected at least one system');
});

test('a misspelt option is refused with the fix', () => {
  expect(() => enabledOnOs('linux', { arc: 'x64' })).toThrow('unknown option "arc". Did you mean "arch"?');
});

test('an unknown architecture is refused with the choices', () => {
  expect(() => enabledOnArch('sparc9000')).toThrow('unknown architecture "sparc9000". Choose from "x64"');
});
