/*
 * Ways to give a test a tag. Each is a function of a unique id and a tag, and gives the files that it needs. The test
 * traces its id when it runs, and its file traces `loaded <id>`.
 */
const US = `require('jest-jupiter')`;
const declare = (id, annotation) => `trace('loaded ${id}');\ntest('${id}', [${annotation}], () => trace('${id}'));`;
const commonJs = (id, head, annotation) => ({
  [`${id}.test.js`]: `const { test } = ${US};\n${head}\n${declare(id, annotation)}`,
});
const esModule = (id, head, annotation, extension = 'mjs') => ({
  [`${id}.test.${extension}`]: `import { test } from 'jest-jupiter';\n${head}\n${declare(id, annotation)}`,
});
const helper = (tag) => `const { compose, tag } = ${US};\nexports.marked = compose(tag('${tag}'));`;
const viaHelper = (id, tag, head, path = `support/${id}.js`) => ({
  ...commonJs(id, head, 'marked'),
  [path]: helper(tag),
});
const installed = (name, manifest, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify({ name, ...manifest }), ...files }).map(([path, text]) => [
      `node_modules/${name}/${path}`,
      text,
    ]),
  );
const rows = (tag) => `const { row, tag } = ${US};\nexports.rows = [row(1).with(tag('${tag}'))];`;
const block = (id, head, source) => ({
  [`${id}.test.js`]: `const { describe, methodSource } = ${US};\n${head}\ntrace('loaded ${id}');
    describe('${id}', [${source}], () => { test('t', () => trace('${id}')); });`,
});

/** `load` is the body of a function of `name`, in a helper. It loads `kit/<name>.js`, which another helper imports too. */
const viaLoader = (load) => (id, tag) => ({
  ...commonJs(id, `const { marked } = require('./support/${id}/load')('marks');`, 'marked'),
  [`support/${id}/load.js`]: `const path = require('path'); module.exports = (name) => { ${load.replaceAll('ID', id)} };`,
  [`support/${id}/kit/marks.js`]: helper(tag),
  [`support/${id}/user.js`]: `require('./kit/marks');`,
});

/** The start of each name is written, and leads to the folder. */
const FOLDER_LOADS = {
  'a template': 'return require(`./kit/${name}.js`);',
  'a sum': `return require('./kit/' + name);`,
  'path.join': `return require(path.join(__dirname, 'kit', name));`,
  'a folder in a constant': `const folder = path.resolve(__dirname, 'kit'); return require(folder + '/' + name);`,
  'a choice of folders': `return require((name ? './kit/' : './none/') + name);`,
  'the start of a file': `return require('./kit/ma' + name.slice(2));`,
  'an alias': 'return jest.requireActual(`@/ID/kit/${name}`);',
  'require.resolve': `return require(require.resolve('./kit/' + name));`,
};

const ANY_NAME = 'loads a module whose name is computed. Write its folder first';
const ANY_WAY = 'in a way that may load any module';

/** Nothing says where these lead. */
const UNKNOWN_LOADS = {
  'a wholly computed name': [`return require(['.', 'kit', name].join('/'));`, ANY_NAME],
  'a name that is set again': [`let file = 'fs'; file = './kit/' + name; return require(file);`, ANY_NAME],
  'a constant that a parameter hides': [
    `const file = 'fs'; return ((file) => require(file))('./kit/' + name);`,
    ANY_NAME,
  ],
  'a way up after the computed part': ['return require(`./other/${name}/../../kit/${name}`);', ANY_NAME],
  'path.resolve of a computed part': [
    `return require(path.resolve(__dirname, 'other', __dirname + '/kit/' + name));`,
    'computed',
  ],
  'require handed on': [`return ['./kit/' + name].map(require)[0];`, ANY_WAY],
  'require under another name': [`const load = require; return load('./kit/' + name);`, ANY_WAY],
  "the main module's require": [`return require.main.require('./support/ID/' + 'kit/marks');`, ANY_WAY],
  'createRequire from elsewhere': [
    `return require('module').createRequire(__dirname + '/kit/a.js')('./marks');`,
    ANY_WAY,
  ],
  'a computed member of jest': [`return jest['require' + 'Actual']('./kit/' + name);`, ANY_WAY],
  'a computed member of module': [`return module['req' + 'uire']('./kit/' + name);`, ANY_WAY],
  'requireActual under another name': [`const { requireActual: load } = jest; return load('./kit/' + name);`, ANY_WAY],
  eval: [`return eval('req' + 'uire')('./kit/' + name);`, ANY_WAY],
  'an escaped require': [`return requ\\u0069re(['.', 'kit', name].join('/'));`, ANY_NAME],
};

/** The scan can tell exactly which tag these give. */
const PLAIN_WAYS = {
  call: (id, tag) => commonJs(id, `const { tag } = ${US};`, `tag('${tag}')`),
  'a call on several lines': (id, tag) =>
    commonJs(id, `const {\n  tag,\n} = ${US};`, `tag(\n  "other",\n  '${tag}',\n)`),
  'an escaped name': (id, tag) => commonJs(id, `const { tag } = ${US};`, `t\\u0061g('${tag}')`),
  'a plain ES import': (id, tag) => esModule(id, `import { tag } from "jest-jupiter"`, `tag('${tag}')`),
  template: (id, tag) => commonJs(id, `const { tag } = ${US};`, `tag(\`${tag}\`, "other")`),
  alias: (id, tag) => commonJs(id, `const { tag: label } = ${US};`, `label('${tag}')`),
  'second alias': (id, tag) => commonJs(id, `const all = ${US}; const { tag: a } = all; const b = a;`, `b('${tag}')`),
  namespace: (id, tag) => commonJs(id, `const jupiter = ${US};`, `jupiter.tag('${tag}')`),
  compiled: (id, tag) => commonJs(id, `const jupiter_1 = ${US};`, `(0, jupiter_1['tag'])('${tag}')`),
  inline: (id, tag) => commonJs(id, '', `${US}?.tag('${tag}')`),
  requireActual: (id, tag) => commonJs(id, `const { tag } = jest.requireActual('jest-jupiter');`, `tag('${tag}')`),
  when: (id, tag) => commonJs(id, `const { tag, when } = ${US};`, `when(() => true, tag('${tag}'))`),
  annotate: (id, tag) => commonJs(id, `const { annotate, tag } = ${US}; annotate(tag('${tag}'));`, ''),
  row: (id, tag) => commonJs(id, `const { row, tag, valueSource } = ${US};`, `valueSource(row(1).with(tag('${tag}')))`),
  rowTags: (id, tag) => ({
    ...commonJs(id, `const { methodSource } = ${US};`, `methodSource('./support/${id}#rows', { rowTags: ['${tag}'] })`),
    [`support/${id}.js`]: rows(tag),
  }),
  "a block's reference": (id, tag) => ({
    ...block(id, '', `methodSource('./support/${id}#rows')`),
    [`support/${id}.js`]: rows(tag),
  }),
  'a reference in a helper, which starts at the test file': (id, tag) => ({
    ...block(id, '', `require('./support/${id}-source').source`),
    [`support/${id}-source.js`]: `exports.source = ${US}.methodSource('./support/${id}#rows');`,
    [`support/${id}.js`]: rows(tag),
  }),
  docblock: (id, tag) => ({ [`${id}.test.js`]: `/** @tags ${tag} */\nconst { test } = ${US};\n${declare(id, '')}` }),
  helper: (id, tag) => viaHelper(id, tag, `const { marked } = require('./support/${id}');`),
  'helpers in a cycle': (id, tag) => ({
    ...viaHelper(id, tag, `const { marked } = require('./support/${id}-a');`),
    [`support/${id}-a.js`]: `module.exports = require('./${id}-b');`,
    [`support/${id}-b.js`]: `require('./${id}-a'); module.exports = require('./${id}');`,
  }),
  'a helper that declares the test': (id, tag) => ({
    [`${id}.test.js`]: `require('./support/${id}');`,
    [`support/${id}.js`]: `const { tag, test } = ${US};\n${declare(id, `tag('${tag}')`)}`,
  }),
  'an import after a glob and a URL': (id, tag) =>
    viaHelper(id, tag, `const a = 'src/*', b = 'http://x', c = 'from', { marked } = require('@/${id}'); /* */`),
  moduleNameMapper: (id, tag) => viaHelper(id, tag, `const { marked } = require('@/${id}');`),
  'our name mapped': (id, tag) => ({
    [`${id}.test.js`]: `const { tag, test } = require('~us');\n${declare(id, `tag('${tag}')`)}`,
  }),
  'a manual mock': (id, tag) => ({
    ...viaHelper(
      id,
      tag,
      `jest.mock('@/${id}'); const { marked } = jest.requireMock('./support/${id}');`,
      `support/__mocks__/${id}.js`,
    ),
    [`support/${id}.js`]: '',
  }),
  'a joined path': (id, tag) =>
    viaHelper(id, tag, `const { marked } = require(require('path').join(__dirname, 'support', '${id}'));`),
  'a constant name': (id, tag) =>
    viaHelper(id, tag, `const folder = './support'; const { marked } = require(\`\${folder}/${id}\`);`),
  'an indirect call of require': (id, tag) =>
    viaHelper(id, tag, `const { marked } = (0, require)('./sup' + 'port/${id}');`),
  'a URL': (id, tag) => ({
    ...esModule(id, `const { marked } = await import(new URL('support/${id}.mjs', import.meta.url).href);`, 'marked'),
    [`support/${id}.mjs`]: `import { tag } from 'jest-jupiter';\nexport const marked = tag('${tag}');`,
  }),
  "an ES module's own require": (id, tag) => ({
    ...esModule(
      id,
      `import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); const { marked } = require('./support/${id}');`,
      'marked',
    ),
    [`support/${id}.js`]: helper(tag),
  }),
  'a reference from a joined path': (id, tag) => ({
    ...block(id, '', `methodSource(require('path').join(__dirname, 'support/${id}.js#rows'))`),
    [`support/${id}.js`]: rows(tag),
  }),
  "a block's imported function": (id, tag) => ({
    ...block(id, `const { rowsOf } = require('./support/${id}');`, 'methodSource(rowsOf)'),
    [`support/${id}.js`]: `${rows(tag)}\nexports.rowsOf = () => exports.rows;`,
  }),
  "a case's title": (id, tag) => ({
    [`${id}.test.js`]: `const { annotate, tag, test, valueSource, when } = ${US};\ntrace('loaded ${id}');
      annotate(when(({ name }) => name.includes('marked'), tag('${tag}')));
      test('${id}', [valueSource('marked')], () => trace('${id}'));`,
  }),
  'an ES import': (id, tag) => esModule(id, `import{tag as label}from'jest-jupiter';`, `label('${tag}')`),
  'an ES namespace': (id, tag) => esModule(id, `import * as all from 'jest-jupiter';`, `all.tag('${tag}')`),
  'a dynamic import': (id, tag) => esModule(id, `const { tag } = await import('jest-jupiter');`, `tag('${tag}')`),
  'an ES helper': (id, tag) => ({
    ...esModule(id, `import { marked } from /* why */ '@/${id}.mjs';`, 'marked'),
    [`support/${id}.mjs`]: `import { tag } from 'jest-jupiter';\nexport const marked = tag('${tag}');`,
  }),
  TypeScript: (id, tag) =>
    esModule(
      id,
      `import { type Annotation, tag } from 'jest-jupiter';
      declare module 'jest-jupiter' { interface Tags { ${tag}: true } }
      type Maker = typeof tag; const marked: Annotation = <Annotation>tag!('${tag}' as const);`,
      'marked',
      'ts',
    ),
  'a base class': (id, tag) => ({
    [`${id}.test.ts`]: `import { Suite } from 'jest-jupiter/decorators';
      import { Base } from './support/${id}';
      trace('loaded ${id}');
      @Suite('${id}') class Derived extends Base {}`,
    [`support/${id}.ts`]: `import { tag } from 'jest-jupiter';
      import { Annotate, Test } from 'jest-jupiter/decorators';
      @Annotate(tag('${tag}')) export class Base { @Test() runs() { trace('${id}'); } }`,
  }),
  'a decorated method': (id, tag) => ({
    [`${id}.test.ts`]: `import { tag } from 'jest-jupiter';
      import * as decorators from 'jest-jupiter/decorators';
      trace('loaded ${id}');
      export @decorators.Suite('${id}') class Own { @decorators.Test([tag('${tag}')]) runs() { trace('${id}'); } }`,
  }),
  'import = require': (id, tag) => esModule(id, `import all = require('jest-jupiter');`, `all.tag('${tag}')`, 'ts'),
};

/** With these the scan gives up, and the summary says what is beside each. */
const DOUBTFUL_WAYS = {
  'a computed name': [
    (id, tag) => commonJs(id, `const { tag } = ${US};`, `tag(['${tag}'][0])`),
    'gives tag a name that is not written out',
  ],
  'a spread': [(id, tag) => commonJs(id, `const { tag } = ${US};`, `tag(...['${tag}'])`), 'not written out'],
  'tag passed on': [
    (id, tag) => commonJs(id, `const { tag } = ${US};`, `tag.call(null, '${tag}')`),
    'uses tag other than by calling it',
  ],
  'a computed member': [
    (id, tag) => commonJs(id, `const all = ${US};`, `all['ta' + 'g']('${tag}')`),
    'hands on all of',
  ],
  'a rest': [(id, tag) => commonJs(id, `const { it, ...rest } = ${US};`, `rest.tag('${tag}')`), 'hands on all of'],
  'a re-export': [
    (id, tag) => ({
      ...commonJs(id, `const { tag } = require('./support/${id}');`, `tag('${tag}')`),
      [`support/${id}.js`]: `module.exports = ${US};`,
    }),
    'hands on all of',
  ],
  'export *': [
    (id, tag) => ({
      ...esModule(id, `import { tag } from './support/${id}';`, `tag('${tag}')`, 'ts'),
      [`support/${id}.ts`]: `export * from 'jest-jupiter';`,
    }),
    'hands on all of',
  ],
  'export as': [
    (id, tag) => ({
      ...esModule(id, `import { label } from './support/${id}.mjs';`, `label('${tag}')`),
      [`support/${id}.mjs`]: `export { tag as label } from 'jest-jupiter';`,
    }),
    'uses tag other',
  ],
  'export const': [
    (id, tag) => ({
      ...esModule(id, `import { label } from './support/${id}.mjs';`, `label('${tag}')`),
      [`support/${id}.mjs`]: `import * as all from 'jest-jupiter';\nexport const { tag: label } = all;`,
    }),
    'hands on all of',
  ],
  then: [
    (id, tag) =>
      esModule(id, `const marked = await import('jest-jupiter').then((all) => all.tag('${tag}'));`, 'marked'),
    'hands on all of',
  ],
  'our name in pieces': [
    (id, tag) => ({
      [`${id}.test.js`]: `const { tag, test } = require('jest-' + 'jupiter');\n${declare(id, `tag('${tag}')`)}`,
    }),
    'loads jest-jupiter by a name that is not written out',
  ],
  'a transform': [
    (id, tag) =>
      commonJs(
        id,
        `const { extendWith, tag } = ${US};`,
        `extendWith({ name: 'x', transform: (all) => [...all, tag(String('${tag}'))] })`,
      ),
    'has a transform extension',
  ],
  'a package that loads a helper': [
    (id, tag) => ({
      ...viaHelper(id, tag, `const { marked } = require('${id}')(__dirname, 'support', '${id}');`),
      ...installed(
        id,
        {},
        {
          'index.js': `module.exports = require('./a');`,
          'a.js': `module.exports = (...parts) => require(parts.join('/'));`,
        },
      ),
    }),
    'gives tags, and nothing imports it',
  ],
  'an alias that only the compiler knows': [
    (id, tag) => ({
      ...esModule(id, `import { marked } from '%/${id}';`, 'marked', 'ts'),
      [`support/${id}.js`]: helper(tag),
    }),
    "which Jest's resolver cannot find",
  ],
  'a package that loads a folder': [
    (id, tag) => ({
      ...viaHelper(id, tag, `const { marked } = require('${id}')(__dirname + '/support/${id}');`),
      ...installed(id, {}, { 'index.js': 'module.exports = (path) => require(path);' }),
      [`support/${id}-user.js`]: `require('./${id}');`,
    }),
    'may have a package load a module from support/',
  ],
  'a reference in pieces': [
    (id, tag) => ({
      ...block(id, '', `methodSource(['.', 'support', '${id}'].join('/') + '#rows')`),
      [`support/${id}.js`]: rows(tag),
    }),
    'may give methodSource a module whose name is computed',
  ],
  'a computed require in a helper': [
    (id, tag) => ({
      ...viaHelper(id, tag, `const { marked } = require('./support/${id}-load')('${id}');`),
      [`support/${id}-load.js`]: `module.exports = (name) => require(__dirname + '/' + name);`,
    }),
    'loads a module from support/ by a computed name',
  ],
  ...Object.fromEntries(
    Object.entries(FOLDER_LOADS).map(([name, load]) => [name, [viaLoader(load), 'by a computed name']]),
  ),
  ...Object.fromEntries(Object.entries(UNKNOWN_LOADS).map(([name, [load, cause]]) => [name, [viaLoader(load), cause]])),
  'a computed part that leads upward': [
    (id, tag) => ({
      ...commonJs(id, `const { marked } = require('./support/${id}/load')('../${id}-kit');`, 'marked'),
      [`support/${id}/load.js`]: `module.exports = (folder) => require(require('path').join(__dirname, folder, 'marks'));`,
      [`support/${id}-kit/marks.js`]: helper(tag),
    }),
    'by a computed name',
  ],
  'an import with a query': [
    (id, tag) => ({
      ...esModule(
        id,
        `const { marked } = await import(\`./support/${id}/\${'marks'.trim()}.mjs?t=\${Date.now()}\`);`,
        'marked',
      ),
      [`support/${id}/marks.mjs`]: `import { tag } from 'jest-jupiter';\nexport const marked = tag('${tag}');`,
    }),
    'by a computed name',
  ],
  'a test file that a helper loads': [
    (id, tag) => ({
      [`${id}.test.js`]: `globalThis.asked = true; require('./support/${id}-load')('inner');`,
      [`support/${id}-load.js`]: `module.exports = (name) => require(\`../${id}/\${name}.test\`);`,
      [`${id}/inner.test.js`]: `const { tag, test } = ${US};\nif (globalThis.asked) { ${declare(id, `tag('${tag}')`)} } else test('alone', () => {});`,
    }),
    'by a computed name',
  ],
  'a reference with a written folder': [
    (id, tag) => ({
      ...block(id, `const name = String('${id}'.slice(0));`, `methodSource(\`./${id}/\${name}#rows\`)`),
      [`${id}/${id}.js`]: rows(tag),
    }),
    'may give methodSource a module from',
  ],
  'a reference from data': [
    (id, tag) => ({
      ...block(id, '', `methodSource(require('./support/${id}-name.json').rows)`),
      [`support/${id}-name.json`]: JSON.stringify({ rows: `./support/${id}#rows` }),
      [`support/${id}.js`]: rows(tag),
    }),
    'may give methodSource a module whose name is computed',
  ],
  'methodSource under another name': [
    (id, tag) => ({
      ...block(id, `const from = methodSource;`, `from(['.', 'support', '${id}#rows'].join('/'))`),
      [`support/${id}.js`]: rows(tag),
    }),
    'may give methodSource a module whose name is computed',
  ],
  "a transform's source": [
    (id, tag) =>
      commonJs(
        id,
        `const { extendWith, row, tag, valueSource } = ${US};`,
        `extendWith({ name: 'x', transform: (all, { arguments: given }) => given.length ? all : [...all, valueSource(row(1).with(tag(String('${tag}'))))] })`,
      ),
    'has a transform extension',
  ],
  'an installed package': [
    (id, tag) => ({
      ...commonJs(id, `const { marked } = require('${id}');`, 'marked'),
      ...installed(
        id,
        { peerDependencies: { 'jest-jupiter': '*' } },
        { 'index.js': `module.exports = require('./a');`, 'a.js': helper(tag) },
      ),
    }),
    'depends on jest-jupiter',
  ],
  "an installed package's dependency": [
    (id, tag) => ({
      ...commonJs(id, `const { marked } = require('@acme/${id}');`, 'marked'),
      ...installed(
        `@acme/${id}`,
        { dependencies: { [id]: '*' } },
        { 'index.js': `module.exports = require('${id}');` },
      ),
      ...installed(id, { dependencies: { 'jest-jupiter': '*' } }, { 'index.js': helper(tag) }),
    }),
    'depends on jest-jupiter',
  ],
};

/** These reach every file of a project. Each needs its `<id>.setup.js` in `setupFilesAfterEnv`. */
const SET_UP_WAYS = {
  'a global annotation': (id, tag) => ({
    ...commonJs(id, '', id),
    [`${id}.setup.js`]: `globalThis.${id} = ${US}.tag('${tag}');`,
  }),
  'a global tag function': (id, tag) => ({
    ...commonJs(id, '', `${id}('${tag}')`),
    [`${id}.setup.js`]: `globalThis.${id} = ${US}.tag;`,
  }),
};

const COMPILER = `const options = { compilerOptions: { module: 'commonjs', target: 'es2022' } };
exports.process = (source) => ({ code: require('typescript').transpileModule(source.replace('%/', './support/'), options).outputText });`;

/** The files and config of a project with these ways in it. */
function taggedProject(parts) {
  const files = Object.assign({ 'compiler.cjs': COMPILER }, ...parts);
  const config = {
    testMatch: ['**/*.test.{js,mjs,ts}'],
    transform: { '\\.ts$': '<rootDir>/compiler.cjs' },
    moduleNameMapper: { '^@/(.*)$': '<rootDir>/support/$1', '^~us$': 'jest-jupiter' },
    setupFilesAfterEnv: Object.keys(files).flatMap((path) => (path.endsWith('.setup.js') ? `<rootDir>/${path}` : [])),
  };
  return [files, config];
}

const WITH_ES_MODULES = { NODE_OPTIONS: '--experimental-vm-modules --no-warnings' };

module.exports = { DOUBTFUL_WAYS, PLAIN_WAYS, SET_UP_WAYS, taggedProject, WITH_ES_MODULES };
