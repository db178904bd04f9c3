const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { lintFix } = require('../../../helpers/lint');
const { CONVERTED, fileFor, LEFT } = require('../spellings');

const fix = (text, name) => lintFix('prefer-condition', text, name);
const lines = (...all) => `${all.join('\n')}\n`;
const MAC = `process.platform === 'darwin'`;
const SKIP = `(${MAC} ? it : it.skip)('t', () => {});`;
const FIXED = `it('t', [enabledOnOs('mac')], () => {});`;
const REQUIRE = `const { enabledOnOs, it } = require('jest-jupiter');`;
const IMPORT = `import { enabledOnOs, it } from 'jest-jupiter';`;

test.each(Object.entries(CONVERTED))('%s is converted', (_, [body, condition]) => {
  expect(fix(fileFor(body))).toEqual({ output: expect.stringContaining(condition), left: [] });
});

test.each(Object.entries(LEFT))('%s is left as it is', (_, [body, why]) => {
  const left = why ? [expect.stringContaining(why)] : [];
  expect(fix(fileFor(body))).toEqual({ output: fileFor(body), left });
});

describe('the import', () => {
  test.each([
    ['heads a file that has none', 'a.js', [SKIP], [REQUIRE, '', FIXED]],
    ['is an ES import in an ES module', 'a.mjs', [SKIP], [IMPORT, '', FIXED]],
    ['is an ES import in TypeScript', 'a.ts', [SKIP], [IMPORT, '', FIXED]],
    [
      'follows other imports',
      'a.js',
      [`import a from 'a'; // why`, '', SKIP],
      [`import a from 'a'; // why`, IMPORT, '', FIXED],
    ],
    ['follows a directive', 'a.js', [`'use strict';`, SKIP], [`'use strict';`, REQUIRE, FIXED]],
    [
      'leaves a docblock first',
      'a.js',
      ['/** @tags db */', '// About t', SKIP],
      ['/** @tags db */', REQUIRE, '// About t', FIXED],
    ],
    ['stays below a directive for the compiler', 'a.ts', ['// @ts-nocheck', SKIP], ['// @ts-nocheck', IMPORT, FIXED]],
    [
      'joins ours',
      'a.js',
      [`import { it } from 'jest-jupiter';`, SKIP],
      [`import { it, enabledOnOs } from 'jest-jupiter';`, FIXED],
    ],
    [
      'joins ours on several lines',
      'a.js',
      ['const {', '  it,', `} = require('jest-jupiter');`, SKIP],
      ['const {', '  it,', '  enabledOnOs,', `} = require('jest-jupiter');`, FIXED],
    ],
    [
      'does not join one of types',
      'a.ts',
      [`import type { Row } from 'jest-jupiter';`, SKIP],
      [`import type { Row } from 'jest-jupiter';`, IMPORT, FIXED],
    ],
    ["takes the place of Jest's", 'a.js', [`import { it } from '@jest/globals';`, '', SKIP], [IMPORT, '', FIXED]],
    [
      'avoids a name that is taken',
      'a.js',
      [`import { enabledOnOs } from './own';`, SKIP],
      [
        `import { enabledOnOs } from './own';`,
        `import { enabledOnOs as jupiterEnabledOnOs, it } from 'jest-jupiter';`,
        FIXED.replace('enabled', 'jupiterEnabled'),
      ],
    ],
    [
      "leaves Jest's types to a table",
      'a.ts',
      [SKIP, `it.each([1])('u', () => {});`],
      [
        `import { enabledOnOs, it as jupiterIt } from 'jest-jupiter';`,
        '',
        FIXED.replace('it', 'jupiterIt'),
        `it.each([1])('u', () => {});`,
      ],
    ],
  ])('%s', (_, name, before, after) => {
    expect(fix(lines(...before), name).output).toBe(lines(...after));
  });

  test("has the file's quotes and line ends, and no semicolon where that has none", () => {
    const styled = (text) => text.replaceAll("'", '"').replace(/;$/gm, '').replaceAll('\n', '\r\n');
    const fs = `const fs = require('fs');`;
    expect(fix(styled(lines(fs, '', `;${SKIP}`))).output).toBe(styled(lines(fs, REQUIRE, '', FIXED)));
  });
});

describe('a variable', () => {
  const mac = `const mac = ${MAC} ? it : it.skip;`;
  const use = `mac('t', () => {});`;

  test('that is left unused goes, with what only it used', () => {
    const before = lines(
      `const os = require('os');`,
      '',
      `const isMac = os.platform() === 'darwin', kept = 1;`,
      'const mac = isMac ? it : it.skip;',
      '',
      use,
    );
    expect(fix(before).output).toBe(lines(REQUIRE, '', 'const kept = 1;', '', FIXED));
  });

  test('that is exported stays, and is still reported', () => {
    expect(fix(lines(`export ${mac}`, use))).toEqual({
      output: lines(IMPORT, '', `export ${mac}`, FIXED),
      left: [expect.stringContaining('since it is exported.')],
    });
  });

  test('goes without joining the lines around it', () => {
    const before = lines('let a = 1', mac.slice(0, -1), `;[a].forEach(() => mac('t', () => {}))`);
    expect(fix(before).output).toContain('let a = 1\n;[a].forEach(');
  });

  test('stays if a comment would go with it', () => {
    const list = lines(`const systems = [`, `  'darwin', // only here`, '];');
    expect(fix(list + lines(`(systems.includes(process.platform) ? it : it.skip)('t', () => {});`)).output).toContain(
      list + FIXED,
    );
  });

  test('that is a default import goes with its comma', () => {
    const before = lines(`import os, { tmpdir } from 'node:os';`, SKIP.replace('process.platform', 'os.platform()'));
    expect(fix(before).output).toBe(lines(`import { tmpdir } from 'node:os';`, IMPORT, FIXED));
  });

  test('loses its type when it becomes an annotation', () => {
    expect(fix(lines('const mac: jest.It = isMac() ? it : it.skip;', use), 'a.ts').output).toContain(
      lines(`const mac = enabledIf(!!isMac(), { reason: 'this is not mac' });`, `it('t', [mac], () => {});`),
    );
  });

  test('is converted along with thirty others, in one run of --fix', () => {
    const numbers = Array.from({ length: 30 }, (_, n) => n);
    const all = [mac, use].flatMap((line) => numbers.map((n) => line.replace('mac', `mac${n}`)));
    expect(fix(lines(...all)).output).toBe(lines(REQUIRE, '', ...numbers.map(() => FIXED)));
  });
});

test('a return that narrows a type for the rest of the test becomes an assumption', () => {
  const before = lines(`it('t', () => {`, '  if (!process.env.URL) return;', '  connect(process.env.URL);', '});');
  expect(fix(before, 'a.ts').output).toContain(`  assumeTrue(process.env.URL, 'URL is not set');\n`);
  expect(fix(before, 'a.js').output).toContain(`[enabledIfEnv('URL', /.+/s)], () => {\n  connect`);
});

test.each([
  [`// eslint-disable-next-line jupiter/prefer-condition -- later\n${SKIP}`],
  [`${SKIP} // eslint-disable-line`],
  [`/* eslint-disable jupiter/prefer-condition */\n${SKIP}\n/* eslint-enable */`],
])('%j is left out of the fix for its file', (kept) => {
  expect(fix(lines(`'use strict';`, SKIP, kept, SKIP)).output).toBe(
    lines(`'use strict';`, REQUIRE, FIXED, kept, FIXED),
  );
});

test.each([
  [`if (!process.env['URL']) return; connect(process.env['URL']);`],
  ['if (!hasUrl) return; connect(url);'],
  ['if (!env) return; connect(env.url);'],
])('in TypeScript, %s keeps its narrowing', (body) => {
  const head = 'const env = load(), url = find(), hasUrl = url !== undefined;';
  expect(fix(lines(head, `it('t', () => { ${body} });`), 'a.ts').output).toContain('{ assumeTrue(');
});

test("node:test is not taken for Jest's", () => {
  const text = lines(`import test from 'node:test';`, `test('t', () => { if (${MAC}) return; });`);
  expect(fix(text)).toEqual({ output: text, left: [] });
});

test('a pattern that this Node cannot compile is left to run time', () => {
  expect(fix(lines(`(/(?i:WIN)/.test(process.platform) ? it : it.skip)('t', () => {});`)).left).toEqual([]);
});

describe('a comment', () => {
  const WHY = 'Links need special rights';
  const fixed = lines(REQUIRE, '', `it('t', [enabledOnOs('mac', { reason: '${WHY}' })], () => {`, '  link();', '});');

  test.each([
    ['above a return', [`  // ${WHY}.`, `  if (!(${MAC})) {`, '    return;', '  }', '', '  link();']],
    ['of two lines', ['  // Links need', '  // special rights', `  if (!(${MAC})) return;`, '  link();']],
    ['inside the branch', [`  if (!(${MAC})) {`, `    /* ${WHY} */`, '    return;', '  }', '  link();']],
    ['after a return', [`  if (!(${MAC})) return; // Skip: ${WHY}`, '  link();']],
    ['above an if around the body', [`  // ${WHY}`, `  if (${MAC}) {`, '    link();', '  }']],
  ])('%s becomes the reason', (_, body) => {
    expect(fix(lines(`it('t', () => {`, ...body, '});')).output).toBe(fixed);
  });

  test.each(['// Arrange', '// TODO: port this'])('such as %s is no reason', (comment) => {
    expect(fix(lines(`it('t', () => {`, comment, `if (!(${MAC})) return;`, '});')).output).toContain(
      `('mac')], () => {\n${comment}\n}`,
    );
  });

  test('that says no more than the condition goes', () => {
    expect(fix(lines(`it('t', () => {`, '// Only on macOS', `if (!(${MAC})) return;`, '});')).output).toContain(
      `('mac')], () => {\n}`,
    );
  });

  test('above a variable that goes becomes the reason', () => {
    const before = lines(
      `'use strict';`,
      `// ${WHY}`,
      `const mac = ${MAC} ? it : it.skip;`,
      '',
      `mac('t', () => {`,
      '  link();',
      '});',
    );
    expect(fix(before).output).toBe(`'use strict';\n${fixed}`);
  });

  test.each(['/** @tags db */', '// Tests of the watcher.', '// const old = 1;', '// ------'])(
    'such as %s stays',
    (comment) => {
      expect(fix(lines(comment, `if (${MAC}) it('t', () => {});`)).output).toMatch(
        new RegExp(`${comment.replaceAll('*', '\\*')}[^]*\\[enabledOnOs\\('mac'\\)]`),
      );
    },
  );
});

test('code that leaves an if loses its indentation, and a text of several lines does not', () => {
  const test = [`it('t', () => {`, '  // Why.', '  expect(text).toBe(`a', '    b`);', '});'];
  const inside = test.map((line) => (line.endsWith('b`);') ? line : `  ${line}`));
  expect(fix(lines(`if (${MAC}) {`, ...inside, '}')).output).toBe(
    lines(REQUIRE, '', `it('t', [enabledOnOs('mac')], () => {`, ...test.slice(1)),
  );
});

test('without semicolons, code that leaves an if does not join its neighbours', () => {
  const before = lines(`let n = 1`, `if (${MAC}) {`, `  it('t', () => {})`, '}', '[n].forEach(use)');
  expect(fix(before).output).toContain('() => {});\n[n]');
});

test.each([
  [
    `['alpha', 'beta', 'canary'].includes(mode)`,
    `['alpha', 'beta', 'canary'].includes(mode), { reason: 'mode is not alpha, beta or canary' }`,
  ],
  ['hasDocker', `!!hasDocker, { reason: 'docker is not available' }`],
  ['!each.skip', `!!each.skip, { reason: 'it is switched off' }`],
  ['!skipSlow', 'slow tests are switched off'],
  ['supportsSymlinks() && dbReady', 'symlinks are not supported or db is not ready'],
  ['major >= 22', `(major >= 22, { reason: 'major is below 22' }`],
  [`typeof globalThis.gc === 'function'`, 'gc is not available'],
  [`existsSync('./key.pem')`, './key.pem does not exist'],
  [`commandExists('git')`, 'command git is not available'],
  ['servers.length', 'servers are empty'],
  ['!phpUnavailable', 'php is unavailable'],
  ['!useMocks', 'useMocks is set'],
  ['hasK8s && hasTls', 'k8s is not available or tls is not available'],
  ['(a || b) && isCI', '(a is not set and b is not set) or this is not CI'],
  [`typeof mod === 'string'`, `typeof mod === 'string' is false`],
  ['near(a, b)', 'near(a, b) is false'],
  ['probe()', `(probe(), { reason`],
])('a test that runs if %s gets %j', (condition, text) => {
  const probe = 'function probe() { try { run(); return true; } catch { return false; } }';
  expect(fix(lines(probe, `(${condition} ? it : it.skip)('t', () => {});`)).output).toContain(text);
});

test.each([
  ['describeFn', 'ifDockerAvailable'],
  ['describeIfDb', 'ifDb'],
  ['slowTests', 'ifSlow'],
  ['describeOrSkip', 'ifDockerAvailable'],
  ['withDocker', 'withDocker'],
])('%s, which comes to hold an annotation, is named %s', (name, renamed) => {
  const { output } = fix(lines(`const ${name} = hasDocker() ? describe : describe.skip;`, `${name}('b', () => {});`));
  expect(output).toMatch(new RegExp(`const ${renamed} = enabledIf[^]*describe\\('b', \\[${renamed}],`));
});

test('an imported condition counts as one about the host only by its name', () => {
  const fixed = (name) => fix(lines(`import { ${name} } from './is';`, `if (${name}()) it('t', () => {});`)).output;
  expect(['isWindows', 'hasGit', 'isEven'].map((name) => fixed(name).includes('enabledIf('))).toEqual([
    true,
    true,
    false,
  ]);
});

test('TypeScript gets no pattern that its target may refuse', () => {
  const text = lines(`(process.env.URL ? it : it.skip)('t', () => {});`);
  // This checkout's own tsconfig.json has a recent target.
  expect(fix(text, 'a.ts').output).toContain('/.+/s');
  const folder = mkdtempSync(join(tmpdir(), 'lint-'));
  expect(fix(text, join(folder, 'a.ts')).output).toContain(
    `enabledIf(!!process.env.URL, { reason: 'URL is not set' })`,
  );
  rmSync(folder, { recursive: true });
});

test.each([
  `if (url) it('t', () => url.trim());`,
  `describe('b', () => { if (!url) return; it('t', () => url.trim()); });`,
])('in TypeScript, %s is only reported', (body) => {
  const text = lines('const url = process.env.URL;', body);
  expect(fix(text, 'a.ts')).toEqual({ output: text, left: [expect.stringContaining('a type that it narrows')] });
});
