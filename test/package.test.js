const { execFileSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUT, HOME } = require('./helpers/install');
const { Project } = require('./helpers/project');

test('every entry point gives the same to import as to require, outside Jest', async () => {
  const project = new Project('30', {
    'check.mjs': `import { deepStrictEqual } from 'node:assert';
      import { createRequire } from 'node:module';
      for (const entry of ['', '/config', '/decorators', '/testkit', '/environment', '/environment-jsdom']) {
        const { __esModule, ...imported } = await import('jest-jupiter' + entry);
        deepStrictEqual(imported, { ...createRequire(import.meta.url)('jest-jupiter' + entry) });
      }
      deepStrictEqual((await import('jest-jupiter/eslint')).default, createRequire(import.meta.url)('jest-jupiter/eslint'));
      const { evaluate } = await import('jest-jupiter/testkit');
      console.log((await evaluate((await import('jest-jupiter')).disabled('why'))).reason);`,
  });
  expect(
    await project.start(join('..', project.folder.split(/[\\/]/).slice(-2).join('/'), 'check.mjs'), []).finished,
  ).toMatchObject({ stderr: '', stdout: 'why\n' });
});

test('each preset is a file at the path that Jest asks for', () => {
  const folder = join(HOME, '30/node_modules/jest-jupiter');
  expect(['.', 'ts', 'ts-esm'].filter((name) => !existsSync(join(folder, name, 'jest-preset.js')))).toEqual([]);
});

test('the lockfile names no registry', () => {
  expect(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

test('another run of the tests in this checkout gets installs of its own', () => {
  const env = { ...process.env, TEST_INSTALLS: undefined };
  const other = execFileSync(process.execPath, ['-p', `require('./test/helpers/install').HOME`], {
    cwd: CHECKOUT,
    env,
    encoding: 'utf8',
  });
  expect(other.trim()).toMatch(/jupiter-installs-/);
  expect(other.trim()).not.toBe(HOME);
});
