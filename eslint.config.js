const js = require('@eslint/js');
const globals = require('globals');
const typescript = require('typescript-eslint');

module.exports = [
  { ignores: ['build/', 'build-*/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs' } },
  { files: ['test/**', 'examples/**'], languageOptions: { globals: globals.jest } },
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.{ts,mts,tsx}'] })),
  // NestJS declares a module as an empty class.
  { files: ['examples/postgres/**/*.ts'], rules: { '@typescript-eslint/no-extraneous-class': 'off' } },
  {
    files: ['src/**/*.{ts,mts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      // Libraries load on first use, and some callers cannot wait for import().
      '@typescript-eslint/no-require-imports': 'off',
      // Circus's handlers and Jest's test functions return a promise or nothing.
      '@typescript-eslint/no-invalid-void-type': 'off',
      // Jest prints a cause as a second error, and our messages already include what it said.
      'preserve-caught-error': 'off',
    },
  },
];
