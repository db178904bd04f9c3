/* Ways in which suites skip a test. Each is the body of a file, in which `T` stands for a test's name and function. */
const WINDOWS = `process.platform === 'win32'`;

/** With the condition that the fix must choose. */
const CONVERTED = {
  inline: [`(${WINDOWS} ? test.skip : test)(T);`, `[disabledOnOs('windows')]`],
  'inline, the other way': [`(process.platform == 'linux' ? it : it.skip)(T);`, `[enabledOnOs('linux')]`],
  xit: [`(${WINDOWS} ? xit : it)(T);`, `it('t', [disabledOnOs('windows')]`],
  'a variable': [`const posix = ${WINDOWS} ? test.skip : test;\nposix(T);\nposix(T);`, `[disabledOnOs('windows')]`],
  'a named boolean': [
    `const isMac = process.platform === 'darwin';\nconst mac = isMac ? it : it.skip;\nmac(T);`,
    `[enabledOnOs('mac')]`,
  ],
  'two systems': [
    `(${WINDOWS} || process.platform === 'darwin' ? it : it.skip)(T);`,
    `[enabledOnOs('mac', 'windows')]`,
  ],
  'a list of systems': [
    `(['aix', 'sunos'].includes(process.platform) ? it.skip : it)(T);`,
    `[disabledOnOs('aix', 'solaris')]`,
  ],
  'a pattern for the system': [`(/^win/.test(process.platform) ? it.skip : it)(T);`, `[disabledOnOs('windows')]`],
  'a part that darwin and cygwin have too': [
    `(process.platform.includes('win') ? it.skip : it)(T);`,
    '[disabledIf(!!process',
  ],
  'a system that we call other': [`(process.platform === 'android' ? it : it.skip)(T);`, '[enabledIf(process'],
  'a misspelt system': [`(process.platform === 'windows' ? it.skip : it)(T);`, '[disabledIf(process'],
  'os.platform()': [
    `const os = require('node:os');\n(os.platform() !== 'linux' ? it.skip : it)(T);`,
    `[enabledOnOs('linux')]`,
  ],
  'a destructured platform': [
    `const { platform } = process;\n(platform !== 'win32' ? it : xit)(T);`,
    `[disabledOnOs('windows')]`,
  ],
  'an architecture': [`(process.arch === 'arm64' ? it.skip : it)(T);`, `[disabledOnArch('arm64')]`],
  "Node's major": [`(parseInt(process.versions.node, 10) >= 22 ? it : it.skip)(T);`, '[enabledOnNode({ min: 22 })]'],
  'one major': [
    `const major = Number(process.versions.node.split('.')[0]);\n(major === 20 ? it.skip : it)(T);`,
    '[disabledOnNode(20)]',
  ],
  'a truthy variable': [`(process.env.X ? test : test.skip)(T);`, `[enabledIfEnv('X', /[^]/)]`],
  'a falsy variable': [`(!process.env['X'] ? test : test.skip)(T);`, `[disabledIfEnv('X', /[^]/)]`],
  "a variable's value": [`(process.env.X === 'a.b' ? test : test.skip)(T);`, `[enabledIfEnv('X', 'a\\\\.b')]`],
  'another value': [`('true' !== process.env.X ? test : test.skip)(T);`, `[disabledIfEnv('X', 'true')]`],
  'a variable that is set': [`(process.env.X !== undefined ? test : test.skip)(T);`, `[enabledIfEnv('X', /^/)]`],
  'an empty value': [`(process.env.X === '' ? test : test.skip)(T);`, '[enabledIf(process'],
  'a loose number': [`(process.env.X == 0 ? test : test.skip)(T);`, '[enabledIf(process'],
  both: [`(process.env.X && !(${WINDOWS}) ? it : it.skip)(T);`, `[enabledIfEnv('X', /[^]/), disabledOnOs('windows')]`],
  either: [
    `(Boolean(process.env.X) || ${WINDOWS} ? it : it.skip)(T);`,
    `[anyOf(enabledIfEnv('X', /[^]/), enabledOnOs('windows'))]`,
  ],
  'not both': [
    `(process.env.X && ${WINDOWS} ? it.skip : it)(T);`,
    `[anyOf(disabledIfEnv('X', /[^]/), disabledOnOs('windows'))]`,
  ],
  'a variable that the file sets later': [
    `const maybe = process.env.X ? it : it.skip;\nprocess.env.X = 'set';\nmaybe(T);`,
    'maybe = enabledIf(!!process.env.X',
  ],
  'a variable that the file sets first': [
    `process.env.X ??= 'set';\n(process.env.X ? it : it.skip)(T);`,
    `[enabledIfEnv('X', /[^]/)]`,
  ],
  'a variable that a module sets later': [
    `(process.env.X ? it : it.skip)(T);\nrequire('./sets-x');`,
    '[enabledIf(!!process.env.X',
  ],
  'a faked system': [
    `Object.defineProperty(process, 'platform', { value: 'aix' });\n(process.platform === 'aix' ? it : it.skip)(T);`,
    '[enabledIf(process',
  ],
  'a function as a value': [
    `const gc = process.env.X && (() => false);\nconst maybe = gc ? it : it.skip;\nmaybe(T);`,
    `[enabledIf(!!gc, { reason: 'needs gc' })]`,
  ],
  'a number as a value': [`(Number(process.env.X) ? it : it.skip)(T);`, '[enabledIf(!!Number('],
  'a call that counts': [`let calls = 0;\nconst once = ++calls === 1 ? it : it.skip;\nonce(T);\nonce(T);`, '[once]'],
  'a value that changes later': [
    `let ready = process.env.X;\nconst maybe = ready ? it : it.skip;\nready = !ready;\nmaybe(T);`,
    '[maybe]',
  ],
  'a hidden name': [
    `const on = process.env.X > 0;\nconst maybe = on ? it : it.skip;\n[false].forEach((on) => on || maybe(T));`,
    '[maybe]',
  ],
  'a block': [
    `(process.env.X ? describe : describe.skip)('b', () => {\n  beforeAll(() => trace(__filename + ' hook'));\n  test(T);\n});`,
    `describe('b', [enabledIfEnv`,
  ],
  'a table': [`const maybe = ${WINDOWS} ? it.skip : it;\nmaybe.each([1, 2])(T);`, `it.each([1, 2])('t', [disabledOnOs`],
  'a template table': [`(${WINDOWS} ? it.skip : it).each\`\n  n\n  \${1}\n\`(T);`, `[disabledOnOs`],
  'each on both sides': [`(${WINDOWS} ? it.skip.each : it.each)([1])(T);`, `it.each([1])('t', [disabledOnOs`],
  concurrent: [`(process.env.X ? test.concurrent : test.skip)(T);`, `test.concurrent('t', [enabledIfEnv`],
  'a helper': [
    `const itIf = (holds) => (holds ? it : it.skip);\nitIf(${WINDOWS})(T);\nitIf(process.env.X?.length)(T);`,
    `[enabledOnOs('windows')]`,
  ],
  'a helper with an if': [
    `function skipIf(holds) {\n  if (!holds) return test;\n  return test.skip;\n}\nconst maybe = skipIf(process.env.X);\nmaybe(T);`,
    `[disabledIfEnv('X', /[^]/)]`,
  ],
  'a helper that compares': [
    `const on = (os) => (process.platform === os ? it : it.skip);\non('linux')(T);\non('win32')(T);`,
    `[on('linux')]`,
  ],
  'a helper with no parameter': [
    `function posix() {\n  return ${WINDOWS} ? it.skip : it;\n}\nposix()(T);`,
    `[disabledOnOs('windows')]`,
  ],
  '@jest/globals': [
    `const { expect, test } = require('@jest/globals');\n(${WINDOWS} ? test.skip : test)(T);\nexpect(1).toBe(1);`,
    `{ expect } = require('@jest/globals')`,
  ],
  'a patched test': [
    `test.custom = test;\ntest.custom(T);\n(${WINDOWS} ? test.skip : test)(T);`,
    `jupiterTest('t', [disabledOnOs`,
  ],
  'a list that is there': [
    `const { tag, test } = require('jest-jupiter');\n(${WINDOWS} ? test.skip : test)('t', [tag('a')], () => RAN);`,
    `[disabledOnOs('windows'), tag('a')]`,
  ],
  'a computed member': [`test[process.env.X ? 'concurrent' : 'skip'](T);`, `test.concurrent('t', [enabledIfEnv`],
  'a list that grows': [
    `const on = ['darwin'];\non.push('linux');\n(on.includes(process.platform) ? it : it.skip)(T);`,
    '[enabledIf(!!on.',
  ],
  'a var that may stay unset': [
    `if (process.env.X) {\n  var path = process.env.PATH;\n}\n(path ? it : it.skip)(T);`,
    '[enabledIf(!!path',
  ],
  'a var that reads itself': [`var on = on || process.env.X;\n(on ? it : it.skip)(T);`, '[enabledIf(!!on'],
  'a switch': [`const FORCE = false;\n(FORCE || ${WINDOWS} ? it : it.skip)(T);`, '[enabledIf(FORCE ||'],
  'a rest of the variables': [
    `const { X, ...rest } = process.env;\n(X ? it : it.skip)(T);\nif (rest.X) it(T);`,
    '{ X, ...rest }',
  ],
  'a helper that is called above its lines': [
    `maybe()(T);\nprocess.env.X = 'set';\nfunction maybe() {\n  return process.env.X ? it : it.skip;\n}`,
    '[maybe()]',
  ],
  'a late import of ours': [
    `test(T);\nconst { tag } = require('jest-jupiter');\n(${WINDOWS} ? test.skip : test)(T);`,
    `const { tag } =`,
  ],
  'a bracket first, and no semicolons': [
    `[1].forEach(() => (${WINDOWS} ? it.skip : it)(T))`,
    `require('jest-jupiter');`,
  ],
  'a return on the host': [`test('t', () => {\n  if (${WINDOWS}) return;\n  RAN;\n});`, `[disabledOnOs('windows')]`],
  'a return on a variable': [
    `it('t', (done) => {\n  if (!process.env.X) {\n    console.log('no X');\n    return done();\n  }\n  RAN;\n  done();\n});`,
    `[enabledIfEnv('X', /[^]/, { reason: 'no X' })]`,
  ],
  'a return beside a hook that cleans up': [
    `afterAll(() => RAN);\ntest('t', () => {\n  if (!process.env.X) return;\n  RAN;\n});`,
    'assumeTrue(',
  ],
  'a return beside a hook that cleans up after each test': [
    `describe('d', () => {\n  afterEach(() => RAN);\n  test('t', () => {\n    if (${WINDOWS}) return;\n    RAN;\n  });\n});`,
    'assumeTrue(',
  ],
  "a return beside another block's hook": [
    `describe('d', () => {\n  afterAll(() => RAN);\n  test(T);\n});\ntest('t', () => {\n  if (${WINDOWS}) return;\n  RAN;\n});`,
    `[disabledOnOs('windows')]`,
  ],
  ...Object.fromEntries(
    ['var', 'const'].map((kind) => [
      `a return on a ${kind} that is set after its test is declared`,
      [
        `declare();\n${kind} ready = Math.max(1);\nfunction declare() {\n  test('t', () => {\n    if (!ready) return;\n    RAN;\n  });\n}`,
        'assumeTrue(',
      ],
    ]),
  ),
  'a choice on a var that is not set yet': [
    `declare();\nvar isPosix = !(${WINDOWS});\nfunction declare() {\n  (isPosix ? it : it.skip)(T);\n}`,
    '[enabledIf(!!isPosix',
  ],
  'a return on what a hook sets': [
    `let db;\nbeforeAll(() => {\n  db = process.env.X && Promise.resolve();\n});\ntest('t', () => {\n  if (!db) return;\n  RAN;\n});`,
    `assumeTrue(!!db, 'needs db')`,
  ],
  'a return on a variable that a hook sets': [
    `beforeEach(() => require('./sets-x'));\ntest('t', () => {\n  if (!process.env.X) return;\n  RAN;\n});`,
    'assumeTrue(!!process.env.X',
  ],
  'two returns in a converted test': [
    `const maybe = ${WINDOWS} ? it.skip : it;\nmaybe('t', async () => {\n  if (await (process.env.X === '0')) return;\n  if (process.arch === 'arm64') return;\n  RAN;\n});`,
    `assumeTrue(process.arch !== 'arm64'`,
  ],
};

/** With why the fix must leave it, or nothing if it is not even reported. */
const LEFT = {
  'an exported variable': [
    `const maybe = Math.abs(process.env.X) ? it : it.skip;\nmaybe(T);\nmodule.exports = { maybe };`,
    'exported, passed on or set again',
  ],
  'a variable that is set again': [
    `let maybe = ${WINDOWS} ? it.skip : it;\nif (process.env.X) maybe = it;\nmaybe(T);`,
    'exported, passed on or set again',
  ],
  'a focus': [`(process.env.X ? test.only : test.skip)(T);\ntest(T);`, '.only'],
  'a focus inside': [
    `(process.env.X ? describe : describe.skip)('b', () => {\n  test.only(T);\n});\ntest(T);`,
    '.only',
  ],
  'two calls': [`${WINDOWS} ? test.skip(T) : test(T);`, 'each side makes its own call'],
  'a wrapped global': [
    `const own = global.it;\nglobal.it = Object.assign((...args) => (RAN, own(...args)), own);\nit(T);\n(process.env.PATH ? it : it.skip)(T);`,
    'may replace',
  ],
  'two branches': [`if (${WINDOWS}) {\n  test.skip(T);\n} else {\n  test(T);\n}`, 'each side makes its own call'],
  'a focus in a function': [
    `const body = () => {\n  test.only(T);\n};\n(process.env.X ? describe : describe.skip)('b', body);\ntest(T);`,
    '.only',
  ],
  'a spread': [`(${WINDOWS} ? test.skip : test)(...[T]);`, 'not written out'],
  'a comment': [`(${WINDOWS} ? test.skip /* no pipes */ : test)(T);`, 'comment'],
  'a return after work': [
    `test('t', () => {\n  if (${WINDOWS}) {\n    RAN;\n    return;\n  }\n});`,
    'more than return',
  ],
  'a return in the middle': [`test('t', () => {\n  RAN;\n  if (${WINDOWS}) return;\n  RAN;\n});`],
  'a return on a row': [`test.each([1, 2])('t', (n) => {\n  if (n === 1) return;\n  RAN;\n});`],
  'another check': [`test('t', () => {\n  if (${WINDOWS}) return expect(1).toBe(1);\n  RAN;\n});`],
  "another library's test": [
    `const test = Object.assign(() => {}, { skip() {} });\n(${WINDOWS} ? test.skip : test)(T);\nit(T);`,
  ],
};

/** Each test traces its file and its position there when it does its work. */
function fileFor(body) {
  let count = 0;
  const withTests = body.replace(/\bT\b/g, `'t', async () => RAN`);
  return `${withTests.replace(/\bRAN\b/g, () => `trace(__filename + ' ${(count += 1)}')`)}\n`;
}

module.exports = { CONVERTED, fileFor, LEFT };
