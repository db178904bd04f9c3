const { failures, run, VERSIONS } = require('../../helpers/project');

const ESM = { NODE_OPTIONS: '--experimental-vm-modules --no-warnings' };

const tsconfig = (module) =>
  JSON.stringify({
    compilerOptions: {
      module,
      moduleResolution: 'bundler',
      target: 'es2022',
      isolatedModules: true,
      esModuleInterop: true,
    },
  });

/** The same modules as TypeScript or JavaScript. The types move the lines, so a stack is right only if it is mapped. */
function modules(ending, { isTyped, isEsm }) {
  const types = isTyped ? 'interface Address {\n  port: number;\n}\ntype Unused = Address;' : '\n\n\n';
  const test = `import { expect } from '@jest/globals';
    import { inject, test } from 'jest-jupiter';
    import { broken, client } from '@/database';
    test('value', [inject(client)], (value) => { expect(value()).toEqual({ port: 5432, region: 'eu', lazy: 'late', legacy: 'old', major: 7 }); });
    test('broken', [inject(broken)], () => {});`;
  return {
    [`a.test.${ending}`]: test,
    [`b.test.${ending}`]: test,
    [`support/port.${ending}`]: `export const port = ${isEsm ? 'await Promise.resolve(import.meta.url.includes("port.") && 5432)' : 5432};`,
    [`support/lazy.${ending}`]: `export const lazy = 'late';`,
    'support/legacy.cjs': `exports.legacy = 'old';`,
    'support/region.json': '{ "region": "eu" }',
    [`support/database.${ending}`]: `${types}
import { fixture } from 'jest-jupiter';
import semver from 'semver';
import { port } from '@/port';
import { legacy } from './legacy.cjs';
import settings from './region.json' ${isEsm ? "with { type: 'json' }" : ''};
export const server = fixture({ name: 'server', scope: 'run', async setup() {
  const { lazy } = await import('@/lazy');
  return { port, region: settings.region, lazy, legacy, major: semver.major('7.0.0') };
} });
export const client = fixture({ name: 'client', scope: 'worker', async setup({ use }) {
  const value = await use(server);
  return () => value;
} });
export const broken = fixture({ name: 'broken', scope: 'run', setup() {
  throw new Error('no licence');
} });`,
  };
}

const SET_UPS = {
  'TypeScript through ts-jest': [
    {
      ...modules('ts', { isTyped: true }),
      'tsconfig.json': tsconfig('commonjs').replace('"moduleResolution":"bundler",', ''),
    },
    { preset: 'jest-jupiter/ts' },
  ],
  'TypeScript as ES modules': [
    {
      ...modules('ts', { isTyped: true, isEsm: true }),
      'tsconfig.json': tsconfig('esnext'),
      'package.json': '{"type":"module"}',
    },
    { preset: 'jest-jupiter/ts-esm', env: ESM },
  ],
  'JavaScript as ES modules': [
    { ...modules('js', { isEsm: true }), 'package.json': '{"type":"module"}' },
    { env: ESM },
  ],
};

describe.each(VERSIONS)('on Jest %s', (version) => {
  describe.each([
    ['TypeScript through ts-jest', ['--workers']],
    ['TypeScript through ts-jest', ['--coverage']],
    ['TypeScript as ES modules', ['--workers']],
    ['JavaScript as ES modules', []],
  ])("a shared fixture's module in %s, with %j,", (name, args) => {
    let result;
    beforeAll(async () => {
      const [files, config] = SET_UPS[name];
      result = await run(version, files, { ...config, args, moduleNameMapper: { '^@/(.*)$': '<rootDir>/support/$1' } });
    });

    test('can import by a path alias, dynamically, and from JSON, CommonJS and packages', () => {
      expect([failures(result).filter((each) => !each.startsWith('broken')), result.json.numPassedTests]).toEqual([
        [],
        2,
      ]);
    });

    test('fails with a stack that points into its source', () => {
      expect(result.errors.broken).toMatch(/no licence\n\s+at .*database\.[jt]s:19:9/);
    });
  });
});

test.each(VERSIONS)(
  'an ES module that would also compile as CommonJS is evaluated once in a file, on Jest %s',
  async (version) => {
    const files = {
      'package.json': '{"type":"module"}',
      'tsconfig.json': tsconfig('esnext'),
      'fixtures.ts': `import { fixture } from 'jest-jupiter';
      (globalThis as any).trace?.('evaluated');
      export const port = fixture({ name: 'port', scope: 'run', setup: () => 80 });`,
      'a.test.ts': `import { inject, test } from 'jest-jupiter';
      import { port } from './fixtures';
      test('a', [inject(port)], () => {});`,
    };
    const result = await run(version, files, { preset: 'jest-jupiter/ts-esm', env: ESM });
    expect([failures(result), result.events]).toEqual([[], ['evaluated']]);
  },
);

test('an import that cannot be found outside the sandbox is named', async () => {
  const { errors } = await run('30', {
    'fixtures.js': `require('@app/config'); exports.server = require('jest-jupiter').fixture({ name: 'server', scope: 'run', setup: () => 1 });`,
    'a.test.js': `jest.mock('@app/config', () => ({}), { virtual: true });
      const { inject, test } = require('jest-jupiter');
      test('a', [inject(require('./fixtures').server)], () => {});`,
  });
  expect(errors.a).toMatch(/"server" is made outside.*Cannot find module '@app\/config' from 'fixtures\.js'/);
});
