import type { Environment } from '../settings/types';

const SECRET_NAME =
  /TOKEN|SECRET|PASSW|PASSPHRASE|CREDENTIAL|PRIVATE|COOKIE|API_?KEY|(?:^|_)(?:KEY|PASS|PAT|AUTH|DSN)$|_PWD$/i;
const PASSWORD_IN_URL = /:\/\/[^/\s:@]*:([^/\s@]+)@/;
/** Shorter values, such as "test" or "true", are ordinary words. */
const SHORTEST_SECRET = 8;

/** The values of variables that are named like secrets, and the passwords in URLs. */
export function secretsIn(env: Environment): string[] {
  return Object.entries(env)
    .flatMap(([name, value]) => [SECRET_NAME.test(name) ? value : undefined, PASSWORD_IN_URL.exec(String(value))?.[1]])
    .filter((value): value is string => typeof value === 'string' && value.length >= SHORTEST_SECRET);
}

/** Returns a function that replaces each secret, plain or as Jest prints it in a string, with `***`. */
export function redactor(secrets: Iterable<string>): (text: string) => string {
  const forms = [...secrets].flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    ...secret.split(/\r?\n/),
  ]);
  const longestFirst = [...new Set(forms)]
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  return (text) => longestFirst.reduce((clean, secret) => clean.replaceAll(secret, '***'), text);
}
