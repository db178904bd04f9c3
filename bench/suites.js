/* What the scenarios build their projects from. */
const JEST = 'jest/bin/jest.js';
const COMMAND = 'jest-jupiter/build/entries/bin.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const filesIn = (folder, count, source) =>
  Object.fromEntries(times(count, (n) => [`${folder}/${n}.test.js`, source(n)]));
const config = (folder, more) => ['--config', JSON.stringify({ roots: [folder], verbose: false, ...more })];
const PRESET = { preset: 'jest-jupiter' };

const tenTests = (list) =>
  `describe('block', () => {\n${times(10, (n) => `test('t${n}', ${list}() => { expect(${n} + 1).toBe(${n + 1}); });\n`).join('')}});`;
const plainFile = () => tenTests('');

module.exports = { COMMAND, config, filesIn, JEST, plainFile, PRESET, tenTests, times };
