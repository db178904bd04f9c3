const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { install } = require('../helpers/install');
const { failures, Project } = require('../helpers/project');

const guide = readFileSync(join(__dirname, '../../docs/guides/converting-a-suite.md'), 'utf8');
const [beside] = [...guide.matchAll(/^```js\n(\/\/ eslint\.config\.js\n[^]*?)^```/gm)].at(-1).slice(1);

const TYPED = `const url = process.env.URL;
const itIf = (holds: unknown): jest.It => (holds ? it : it.skip);
const posix = process.platform === 'win32' ? describe.skip : describe;

posix('pipes', () => {
  itIf(Date.now())('call back', (done: jest.DoneCallback) => {
    expect(1).toBe(1);
    Promise.resolve(1).then(() => done(), done.fail);
  });

  it.each\`
    size | name
    \${1} | \${'a'}
  \`('have a $size', ({ size, name }) => {
    expect(name.repeat(size)).toBe('a');
  });

  test('connect', () => {
    if (!url) return;
    expect(url.length).toBeGreaterThan(0);
  });
});
`;

describe.each(['9', '10'])('ESLint %s', (eslint) => {
  let project, fixed;
  beforeAll(async () => {
    const types = {
      typescript: '5',
      'typescript-eslint': '8',
      'ts-jest': '29',
      '@types/jest': '30',
      '@types/node': '20',
    };
    install(`eslint-${eslint}`, { eslint, jest: '30', 'eslint-plugin-jest': '29', ...types });
    project = new Project(`eslint-${eslint}`, {
      'jest.config.js': `module.exports = { preset: 'jest-jupiter/ts' };`,
      'tsconfig.json': JSON.stringify({
        compilerOptions: { strict: true, noUnusedLocals: true, skipLibCheck: true, esModuleInterop: true },
      }),
      'guide.js': beside,
      'eslint.config.mjs': `import typescript from 'typescript-eslint';
        import jupiter from 'jest-jupiter/eslint';
        import guide from './guide.js';
        export default [...guide, jupiter.configs.recommended, { files: ['**/*.ts'], languageOptions: { parser: typescript.parser }, rules: { 'jest/no-done-callback': 'off' } }];`,
      'a.test.ts': TYPED,
      'b.test.js': `const maybe = process.env.X ? it : it.skip;\ndescribe('b', () => {\n  maybe('c', () => {\n    expect(1).toBe(1);\n  });\n});\n`,
    });
    fixed = await project.start('eslint/bin/eslint.js', ['--fix', '--max-warnings=0', 'a.test.ts', 'b.test.js'])
      .finished;
  });

  test("with the guide's config, neither our rules nor eslint-plugin-jest's have anything left to say", () => {
    expect(fixed).toMatchObject({ code: 0, stdout: '', stderr: '' });
  });

  test('what it has converted compiles and runs, and each skip has a reason', async () => {
    const result = await project.jest();
    expect(failures(result)).toEqual([]);
    expect(result.reasons).toEqual({
      'pipes call back': undefined,
      'pipes have a 1': undefined,
      'pipes connect': 'URL is not set',
      'b c': 'environment variable X is not set',
    });
  });
});
