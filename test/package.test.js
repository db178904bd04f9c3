const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { CHECKOUT, shell, tarballPath } = require('./support/install');
const { Project } = require('./support/project');

test('publint and Are the Types Wrong have nothing to say', () => {
  expect(shell(`npx publint run "${tarballPath()}" --strict`, CHECKOUT)).toContain('All good');
  // Presets are for Jest to load, and have no types.
  const presets = 'jest-preset ts/jest-preset ts-esm/jest-preset';
  expect(shell(`npx attw "${tarballPath()}" --exclude-entrypoints ${presets}`, CHECKOUT)).toContain(
    'No problems found',
  );
});

test('every entry point gives the same to import as to require, outside Jest', async () => {
  const project = new Project('30', {
    'check.mjs': `import { deepStrictEqual } from 'node:assert';
      import { createRequire } from 'node:module';
      for (const entry of ['', '/config', '/testkit', '/environment', '/environment-jsdom']) {
        const { __esModule, ...imported } = await import('jest-jupiter' + entry);
        deepStrictEqual(imported, { ...createRequire(import.meta.url)('jest-jupiter' + entry) });
      }
      const { evaluate } = await import('jest-jupiter/testkit');
      console.log((await evaluate((await import('jest-jupiter')).disabled('why'))).reason);`,
  });
  expect(
    await project.start(join('..', project.folder.split(/[\\/]/).slice(-2).join('/'), 'check.mjs'), []).finished,
  ).toMatchObject({ stderr: '', stdout: 'why\n' });
});

test('the lockfile names no registry', () => {
  expect(readFileSync(join(CHECKOUT, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
