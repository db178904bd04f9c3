const tsJest = (experimentalDecorators) => ({
  files: {
    'tsconfig.json': JSON.stringify({
      compilerOptions: { target: 'es2022', module: 'commonjs', isolatedModules: true, experimentalDecorators },
    }),
  },
  transform: ['ts-jest', {}],
});

const swc = (legacyDecorator) => ({
  transform: [
    '@swc/jest',
    {
      jsc: {
        target: 'es2022',
        parser: { syntax: 'typescript', decorators: true },
        transform: legacyDecorator ? { legacyDecorator } : { decoratorVersion: '2022-03' },
      },
    },
  ],
});

const babel = (isLegacy) => ({
  transform: [
    'babel-jest',
    {
      presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
      plugins: [['@babel/plugin-proposal-decorators', { version: isLegacy ? 'legacy' : '2023-11' }]],
    },
  ],
});

/** Each gives the set-up for experimental decorators, or for standard ones. */
const COMPILERS = { 'ts-jest': tsJest, SWC: swc, Babel: babel };
const KINDS = ['standard', 'experimental'];

/** The files and the config of a project that compiles its decorators so. */
function compiledBy(compiler, kind) {
  const { files, transform } = COMPILERS[compiler](kind === 'experimental');
  return { files, config: { transform: { '\\.ts$': transform } } };
}

module.exports = { compiledBy, KINDS };
