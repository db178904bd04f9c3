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
    '[disabledIf(process',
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
  'a truthy variable': [`(process.env.X ? test : test.skip)(T);`, `[enabledIfEnv('X', /.+/s)]`],
  'a falsy variable': [`(!process.env['X'] ? test : test.skip)(T);`, `[disabledIfEnv('X', /.+/s)]`],
  "a variable's value": [`(process.env.X === 'a.b' ? test : test.skip)(T);`, `[enabledIfEnv('X', 'a\\\\.b')]`],
  'another value': [`('true' !== process.env.X ? test : test.skip)(T);`, `[disabledIfEnv('X', 'true')]`],
  'a variable that is set': [`(process.env.X !== undefined ? test : test.skip)(T);`, `[enabledIfEnv('X', /.*/)]`],
  'an empty value': [`(process.env.X === '' ? test : test.skip)(T);`, '[enabledIf(process'],
  'a loose number': [`(process.env.X == 0 ? test : test.skip)(T);`, '[enabledIf(process'],
  both: [`(process.env.X && !(${WINDOWS}) ? it : it.skip)(T);`, `[enabledIfEnv('X', /.+/s), disabledOnOs('windows')]`],
  either: [
    `(Boolean(process.env.X) || ${WINDOWS} ? it : it.skip)(T);`,
    `[anyOf(enabledIfEnv('X', /.+/s), enabledOnOs('windows'))]`,
  ],
  'not both': [
    `(process.env.X && ${WINDOWS} ? it.skip : it)(T);`,
    `[anyOf(disabledIfEnv('X', /.+/s), disabledOnOs('windows'))]`,
  ],
  'a variable that the file sets later': [
    `const maybe = process.env.X ? it : it.skip;\nprocess.env.X = 'set';\nmaybe(T);`,
    `ifXSet = enabledIf(!!process.env.X, { reason: 'X is not set' })`,
  ],
  'a variable that the file sets first': [
    `process.env.X ??= 'set';\n(process.env.X ? it : it.skip)(T);`,
    `[enabledIfEnv('X', /.+/s)]`,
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
    `[enabledIf(!!gc, { reason: 'gc is not set' })]`,
  ],
  'a number as a value': [`(Number(process.env.X) ? it : it.skip)(T);`, '[enabledIf(!!Number('],
  'a call that counts': [`let calls = 0;\nconst once = ++calls === 1 ? it : it.skip;\nonce(T);\nonce(T);`, '[once]'],
  'a value that changes later': [
    `let ready = process.env.X;\nconst maybe = ready ? it : it.skip;\nready = !ready;\nmaybe(T);`,
    '[ifReady]',
  ],
  'a hidden name': [
    `const on = process.env.X > 0;\nconst maybe = on ? it : it.skip;\n[false].forEach((on) => on || maybe(T));`,
    '[ifXAbove0]',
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
    `[disabledIfEnv('X', /.+/s)]`,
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
    '[enabledIf(on.',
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
    '[ifXSet()]',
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
    `[enabledIfEnv('X', /.+/s, { reason: 'no X' })]`,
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
    `assumeTrue(!!db, 'db is not set')`,
  ],
  'a return on a variable that a hook sets': [
    `beforeEach(() => require('./sets-x'));\ntest('t', () => {\n  if (!process.env.X) return;\n  RAN;\n});`,
    'assumeTrue(process.env.X,',
  ],
  'two returns in a converted test': [
    `const maybe = ${WINDOWS} ? it.skip : it;\nmaybe('t', async () => {\n  if (await (process.env.X === '0')) return;\n  if (process.arch === 'arm64') return;\n  RAN;\n});`,
    `assumeTrue(process.arch !== 'arm64'`,
  ],
  'an if around a test': [`if (${WINDOWS}) test(T);\nit(T);`, `\ntest('t', [enabledOnOs('windows')]`],
  'an if around tests and a block, with a function for its condition': [
    `const isMac = () => process.platform === 'darwin';\nif (!isMac()) {\n  test.each([1, 2])(T);\n  describe('b', () => {\n    let n;\n    afterAll(() => RAN);\n    it(T);\n  });\n}\nit(T);`,
    `\ndescribe('b', [disabledOnOs('mac')], () => {\n  let n;`,
  ],
  'an if around a test, beside hooks': [
    `it(T);\ndescribe('b', () => {\n  afterEach(() => RAN);\n  it(T);\n  if (process.env.X > 0) {\n    it(T);\n  }\n});`,
    `[enabledIf(process.env.X > 0, { reason: 'X is at most 0' })]`,
  ],
  'an if around a test with a return': [
    `it(T);\nif (process.env.X) {\n  it('t', () => {\n    if (${WINDOWS}) return;\n    RAN;\n  });\n}`,
    `[disabledOnOs('windows'), enabledIfEnv('X', /.+/s)], () => {\n  trace`,
  ],
  'an else that says why': [
    `it(T);\nif (process.env.X) {\n  it(T);\n} else {\n  console.warn('Skipping tests: they need X.');\n}`,
    `{ reason: 'they need X' }`,
  ],
  'a skipped stand-in': [
    `if (${WINDOWS}) {\n  test.skip('needs pipes', () => {});\n} else {\n  test(T);\n}`,
    `[disabledOnOs('windows', { reason: 'needs pipes' })]`,
  ],
  'an if around the body': [
    `test('t', () => {\n  if (${WINDOWS}) {\n    const n = 1;\n    RAN;\n  }\n});`,
    `[enabledOnOs('windows')], () => {\n  const n = 1;`,
  ],
  'an if around the body, beside a hook that cleans up': [
    `afterEach(() => RAN);\ntest('t', (done) => {\n  if (process.env.X) {\n    RAN;\n    done();\n  } else done();\n});`,
    `  assumeTrue(process.env.X, 'X is not set');\n  trace`,
  ],
  'an if around the checks': [
    `test('t', () => {\n  const n = 1;\n  if (!(${WINDOWS})) {\n    expect(n).toBe(1);\n    RAN;\n  }\n});`,
    `assumeTrue(process.platform !== 'win32'`,
  ],
  'a return in a block': [
    `it(T);\ndescribe('b', () => {\n  if (${WINDOWS}) return;\n  afterAll(() => RAN);\n  it(T);\n});`,
    `describe('b', [disabledOnOs('windows')], () => {\n  afterAll`,
  ],
  'a stand-in and a return in a block': [
    `describe('b', () => {\n  if (!process.env.X) {\n    it.skip('needs a key', () => {});\n    return;\n  }\n  it(T);\n});`,
    `[enabledIfEnv('X', /.+/s, { reason: 'needs a key' })]`,
  ],
  'a return after a first statement': [
    `test('t', () => {\n  const token = process.env.X;\n  if (!token) return;\n  RAN;\n});`,
    `  assumeTrue(token, 'X is not set');`,
  ],
  'a return in the middle': [`test('t', () => {\n  RAN;\n  if (${WINDOWS}) return;\n  RAN;\n});`, 'assumeTrue('],
  'a return on a row and the host': [
    `test.each(['linux', 'win32'])('t', (os) => {\n  if (process.platform !== os) return;\n  RAN;\n});`,
    'assumeTrue(process.platform === os',
  ],
  'a return beside a helper that may declare hooks': [
    `const { setXInHook } = require('./hooks');\nsetXInHook();\ntest('t', () => {\n  if (process.env.X) RAN;\n});`,
    'assumeTrue(process.env.X',
  ],
  'a return on either of two': [
    `test('t', () => {\n  RAN;\n  if (!process.env.X || ${WINDOWS} || !(process.env.PATH || process.env.Y)) return;\n  RAN;\n});`,
    `assumeTrue(process.env.X && process.platform !== 'win32' && (!!(process.env.PATH || process.env.Y))`,
  ],
  'a return whose log calls it a skip': [
    `test('t', async () => {\n  const up = await 0;\n  if (!up) {\n    // No server\n    console.warn('Skipping test: start it first');\n    return;\n  }\n  RAN;\n});`,
    `assumeTrue(!!up, 'No server; start it first')`,
  ],
  'a comment in a choice': [`(${WINDOWS} ? test.skip /* no pipes */ : test)(T);`, `{ reason: 'no pipes' }`],
  'a function that reads a variable which is set later': [
    `const isOn = () => !!process.env.X;\n(isOn() ? it : it.skip)(T);\nprocess.env.X = 'set';`,
    '[enabledIf(isOn()',
  ],
  'functions that call each other': [
    `function a() {\n  return ${WINDOWS} && b();\n}\nfunction b() {\n  return ${WINDOWS} || a();\n}\n(a() ? it : it.skip)(T);`,
    '[enabledIf(!!a()',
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
  'two branches': [`if (${WINDOWS}) {\n  test.skip(T);\n} else {\n  test(T);\n}`, 'does more than say why'],
  'three ways': [`(${WINDOWS} ? it.skip : process.env.X === 'x' ? it.only : it)(T);`, 'more than two sides'],
  'a focused stand-in': [`if (${WINDOWS}) test.only('not here', () => {});\ntest(T);`, 'stand-in'],
  'a skipped stand-in alone': [`if (${WINDOWS}) test.skip('not here', () => {});\ntest(T);`, 'stand-in'],
  'an if around a hook too': [`it(T);\nif (${WINDOWS}) {\n  afterAll(() => RAN);\n  it(T);\n}`, 'more than tests'],
  'an if around a block that does work': [
    `it(T);\nif (${WINDOWS}) {\n  describe('b', () => {\n    RAN;\n    it(T);\n  });\n}`,
    'run more code',
  ],
  'an if around a table that is worked out': [
    `it(T);\nif (process.env.X) it.each([process.env.X.length])(T);`,
    'run more code',
  ],
  'an if around two tests, whose condition counts': [
    `let calls = 0;\nit(T);\nif (process.env.X && ++calls === 1) {\n  it(T);\n  it(T);\n}`,
    'once for each test',
  ],
  'a return in a block that does work': [
    `it(T);\ndescribe('b', () => {\n  if (!process.env.X) return;\n  const { length } = process.env.X;\n  it(T);\n});`,
    'run more code',
  ],
  'a return after a test of the block': [
    `describe('b', () => {\n  it(T);\n  if (${WINDOWS}) return;\n  it(T);\n});`,
    'something before it',
  ],
  'an if around the body, with a name that would clash': [
    `const X = 1;\ntest('t', () => {\n  if (X && process.env.X) {\n    const X = 2;\n    RAN;\n  }\n});`,
    'also used outside',
  ],
  'a return after done was handed on': [
    `it('t', (done) => {\n  setTimeout(() => (RAN, done()), 20);\n  if (${WINDOWS}) return;\n  RAN;\n});`,
    'wait for done',
  ],
  'a directive for the next line': [
    `it('t', () => {\n  /* istanbul ignore if */\n  if (${WINDOWS}) return;\n  RAN;\n});`,
    'comment',
  ],
  'an if about a row around a test': [`for (const n of [1, 2]) {\n  if (n > 1) it(T);\n}`],
  'a test for each system': [`if (${WINDOWS}) it(T);\nelse it(T);`],
  'checks for each system': [`it('t', () => {\n  if (${WINDOWS}) expect(1).toBe(1);\n  else expect(2).toBe(2);\n});`],
  'a return after a check': [`it('t', () => {\n  expect(1).toBe(1);\n  if (${WINDOWS}) return;\n  RAN;\n});`],
  'a focus in a function': [
    `const body = () => {\n  test.only(T);\n};\n(process.env.X ? describe : describe.skip)('b', body);\ntest(T);`,
    '.only',
  ],
  'a spread': [`(${WINDOWS} ? test.skip : test)(...[T]);`, 'not written out'],
  'a directive': [`(${WINDOWS} ? test.skip /* c8 ignore next */ : test)(T);`, 'comment'],
  'a return after work': [
    `test('t', () => {\n  if (${WINDOWS}) {\n    RAN;\n    return;\n  }\n});`,
    'more than return',
  ],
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
