import { dirname } from 'node:path';
import type { Config } from '@jest/types';
import { checkVariables } from '../../settings/resolve';
import { stopError } from '../../support/errors/misuse';
import { defaultReporter } from '../internals/default-reporter';
import { findPackage } from './find-package';
import { EXTRACTOR } from './own-extractor';
import { RUN_OWNER } from './own-runner';

export const RUNNER = require.resolve('../../entries/jest-circus-runner');
export const REPORTER = require.resolve('../../entries/reporter');
export const SEQUENCER = require.resolve('../../entries/for-jest/sequencer');
/** Keeps `jest.enableAutomock()` off the API. */
export const UNMOCKED = `^${dirname(require.resolve('../../entries/main'))
  .replace(/[$()*+.?[\]^{|}]/g, '[$&]')
  .replaceAll('\\', '/')}/(?:main|decorators)[.]js$`;

function base(): Config.InitialOptions {
  // Under `projects` Jest ignores a preset's sequencer, so the variables are checked here too.
  checkVariables(process.env);
  return {
    runner: RUN_OWNER,
    testRunner: RUNNER,
    testSequencer: SEQUENCER,
    dependencyExtractor: EXTRACTOR,
    reporters: [defaultReporter(), REPORTER],
    unmockedModulePathPatterns: [UNMOCKED],
  };
}

function withTsJest(modules: 'commonjs' | 'esm'): Config.InitialOptions {
  const [typescript, tsJest] = [findPackage('typescript'), findPackage('ts-jest')];
  const install = 'npm install --save-dev ts-jest typescript@6';
  if (typescript && Number.parseInt(typescript.version) >= 7) {
    throw stopError(
      `this preset uses ts-jest, which does not work with TypeScript ${typescript.version}. Either run "${install}", ` +
        "or use preset: 'jest-jupiter' with @swc/jest or Babel as the transform.",
    );
  }
  if (!typescript || !tsJest)
    throw stopError(`this preset needs ${tsJest ? 'typescript' : 'ts-jest'}. Run "${install}".`);
  const transformer = tsJest.resolve();
  return modules === 'esm'
    ? {
        ...base(),
        extensionsToTreatAsEsm: ['.ts', '.tsx', '.mts'],
        transform: { '^.+\\.m?tsx?$': [transformer, { useESM: true }] },
      }
    : { ...base(), transform: { '^.+\\.tsx?$': [transformer, {}] } };
}

/** The base preset, with ts-jest if `typeScript` says which kind of modules it should make. */
export function preset(typeScript?: 'commonjs' | 'esm'): Config.InitialOptions {
  try {
    return typeScript ? withTsJest(typeScript) : base();
  } catch (error) {
    // Jest prints both the message and the stack of what a preset throws.
    throw Object.assign(error as Error, { stack: '' });
  }
}
