/** `undefined` unsets it. Assigning that to `process.env` would store the word. */
export function setVariable(env: Record<string, string | undefined>, name: string, value: string | undefined): void {
  if (value === undefined) Reflect.deleteProperty(env, name);
  else env[name] = value;
}
