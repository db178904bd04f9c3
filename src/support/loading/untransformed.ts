/*
 * Jest loads runners, environments and globalSetup through the project's transform, and with them all that they import.
 * Compiled to ES5, our classes stop working. So only this file and the entries meet the transform. Keep them so plain that
 * no compiler adds a helper.
 */

/** Does `load`, and keeps every hook from changing the code of the modules that it requires. */
export function untransformed(load: () => unknown): void {
  const loaders = require.extensions;
  const hooked = Object.assign({}, loaders);
  Object.keys(hooked).forEach((extension) => {
    loaders[extension] = (module, path): unknown => {
      // A hook works by replacing this method.
      const compile: unknown = Reflect.get(module, '_compile');
      Object.defineProperty(module, '_compile', { get: () => compile, set: () => undefined, configurable: true });
      return hooked[extension]?.(module, path);
    };
  });
  try {
    load();
  } finally {
    Object.assign(loaders, hooked);
  }
}
