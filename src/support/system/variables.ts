/** `undefined` unsets it. Assigning that to `process.env` would store the word. */
export function setVariable(env: Record<string, string | undefined>, name: string, value: string | undefined): void {
  if (value === undefined) Reflect.deleteProperty(env, name);
  else env[name] = value;
}

/** The name of a variable that has this value. A message gives that name, and never the value. */
export function variableHolding(text: string, env: Readonly<Record<string, string | undefined>>): string | undefined {
  return text === '' ? undefined : Object.keys(env).find((name) => env[name] === text);
}
