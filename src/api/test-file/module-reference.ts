import { andThen, type Awaitable } from '../../support/async/awaitable';
import { explain } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';
import { resolveFromFile, splitReference } from '../../support/text/paths';
import type { Context } from '../annotations/types';
import { fileOf } from './test-file';

export function exportOf(module: unknown, specifier: string, name: string): unknown {
  const exports = Object(module) as Record<string, unknown>;
  if (Object.hasOwn(exports, name)) return exports[name];
  if (name === 'default' && !exports['__esModule']) return module;
  throw new Error(`${specifier} has no export "${name}". ${suggest(name, Object.keys(exports))}`);
}

/** Loads `./module#export`. The value is boxed, so that an exported promise is not awaited here. */
export function loadReference(reference: string, context: Context): Awaitable<{ value: unknown }> {
  const [specifier, name] = splitReference(reference);
  const file = fileOf(context);
  const request = specifier.startsWith('<') ? resolveFromFile(specifier, file) : specifier;
  let module: Awaitable<unknown>;
  try {
    module = file.load(request);
  } catch (error) {
    throw explain(`cannot load ${reference}`, error);
  }
  return andThen(module, (loaded) => ({ value: exportOf(loaded, specifier, name) }));
}
