/*
 * The only module of ours that each test file loads. The API itself is loaded once, outside the sandbox, where mocks,
 * fake timers and module resets cannot reach it. So this file imports types alone, and spells out its two symbols.
 */
import type { Bridge, SandboxLoader } from '../api/test-file/runner';

const sandbox = globalThis as Record<symbol, unknown>;

const load: SandboxLoader = (specifier, from, onFound, isEsModule) => {
  const { jest } = require('@jest/globals') as typeof import('@jest/globals');
  const path = jest.requireActual<typeof import('node:module')>('node:module').createRequire(from).resolve(specifier);
  onFound(path);
  // Jest 30 would compile it again as CommonJS, and evaluate that second copy.
  if (isEsModule) return import(path);
  try {
    return jest.requireActual(path);
  } catch (error) {
    if (!/^ERR_REQUIRE_(?:ESM|ASYNC_MODULE)$/.test(String((error as NodeJS.ErrnoException).code))) throw error;
    return import(path);
  }
};
Object.defineProperty(sandbox, Symbol.for('jest-jupiter.loader'), { value: load, configurable: true });

const bridge = sandbox[Symbol.for('jest-jupiter.bridge')] as Bridge | undefined;
if (bridge) module.exports = bridge.api();
else {
  const { untransformed } =
    require('../support/loading/untransformed') as typeof import('../support/loading/untransformed');
  untransformed(() => require('../index'));
  // This form also tells ES module importers which names there are.
  module.exports = require('../index');
}
