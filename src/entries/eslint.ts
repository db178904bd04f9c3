import type { ESLint, Linter } from 'eslint';
import { injectAfterSource } from '../tools/lint/rules/inject-after-source';
import { noUnusedAnnotation } from '../tools/lint/rules/no-unused-annotation';
import { preferCondition } from '../tools/lint/rules/prefer-condition';
import { requireImport } from '../tools/lint/rules/require-import';

const { name, version } = require('../../package.json') as { name: string; version: string };

const recommended: Linter.Config = {
  name: 'jupiter/recommended',
  rules: {
    'jupiter/prefer-condition': 'warn',
    'jupiter/no-unused-annotation': 'error',
    'jupiter/require-import': 'error',
    'jupiter/inject-after-source': 'warn',
  },
};

/** The ESLint plugin. `configs.recommended` is a flat config that names it `jupiter`. */
const plugin: Omit<ESLint.Plugin, 'configs'> & { configs: { recommended: Linter.Config } } = {
  meta: { name, version, namespace: 'jupiter' },
  configs: { recommended },
  rules: {
    'prefer-condition': preferCondition,
    'no-unused-annotation': noUnusedAnnotation,
    'require-import': requireImport,
    'inject-after-source': injectAfterSource,
  },
};
recommended.plugins = { jupiter: plugin };

export = plugin;
