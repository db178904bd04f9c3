const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUT, HOME, shell, tarballPath } = require('./helpers/install');

test('publint and Are the Types Wrong have nothing to say', () => {
  expect(shell(`npx publint run "${tarballPath()}" --strict`, CHECKOUT)).toContain('All good');
  // Presets are for Jest to load, and have no types.
  const presets = 'jest-preset ts/jest-preset ts-esm/jest-preset';
  expect(shell(`npx attw "${tarballPath()}" --exclude-entrypoints ${presets}`, CHECKOUT)).toContain(
    'No problems found',
  );
});

test('installing the tarball prints no warning about it', () => {
  const folder = mkdtempSync(join(HOME, 'quiet-'));
  writeFileSync(join(folder, 'package.json'), '{}');
  const output = shell(`npm install --omit=peer --prefer-offline --no-audit --no-fund "${tarballPath()}" 2>&1`, folder);
  rmSync(folder, { recursive: true });
  expect(output).toMatch(/added \d+ packages/);
  expect(output).not.toMatch(/warn.*jest-jupiter/);
});
