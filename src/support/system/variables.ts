import { isAbsolute } from 'node:path';

/** `undefined` unsets it. Assigning that to `process.env` would store the word. */
export function setVariable(env: Record<string, string | undefined>, name: string, value: string | undefined): void {
  if (value === undefined) Reflect.deleteProperty(env, name);
  else env[name] = value;
}

/** The name of a variable that has this value. A message gives that name, and never the value. */
export function variableHolding(text: string, env: Readonly<Record<string, string | undefined>>): string | undefined {
  return text === '' ? undefined : Object.keys(env).find((name) => env[name] === text);
}

/** `$DATA/keys` for an absolute path that starts with the value of DATA, and any other path as it is. */
export function pathByVariable(path: string, env: Readonly<Record<string, string | undefined>>): string {
  const starts = (value: string): boolean =>
    isAbsolute(value) && value.length > 1 && path.startsWith(value) && /^(?:[\\/]|$)/.test(path.slice(value.length));
  const [longest] = Object.entries(env)
    .map(([name, value = '']) => ({ name, value: value.replace(/[\\/]$/, '') }))
    .filter(({ value }) => starts(value))
    .sort((a, b) => b.value.length - a.value.length);
  return longest ? `$${longest.name}${path.slice(longest.value.length)}` : path;
}
