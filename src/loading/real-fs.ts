import fs from 'node:fs';

const functions = fs as unknown as Record<string, unknown>;
const originals = Object.keys(functions).flatMap((name) =>
  name.endsWith('Sync') ? [[name, functions[name]] as const] : [],
);

/** Jest shares Node's own `fs` with the sandbox, so a test's `jest.spyOn(fs, …)` would reach us and Node's loader. */
export function withRealFs<T>(work: () => T): T {
  const replaced = originals.filter(([name, original]) => functions[name] !== original);
  const spies = replaced.map(([name]) => [name, functions[name]] as const);
  for (const [name, original] of replaced) Reflect.set(functions, name, original);
  try {
    return work();
  } finally {
    for (const [name, spy] of spies) Reflect.set(functions, name, spy);
  }
}
