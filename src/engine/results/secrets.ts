import type { Environment, Settings } from '../../settings/types';
import { unlessItThrows } from '../../support/errors/checks';
import { textOfFile } from '../../support/loading/files';

export type Redact = (text: string) => string;

const SECRET_NAME =
  /TOKEN|SECRET|PASSW|PASSPHRASE|CREDENTIAL|PRIVATE|COOKIE|API[_.-]?KEY|(?:^|_)(?:KEY|PASS|PAT|AUTH|DSN)$|_PWD$/i;
/** A password that was not encoded may hold an "@", so it is read both ways. */
const PASSWORDS_IN_URLS = [
  /:\/\/[^/\s:@]*:([^/\s@]+)@/,
  /:\/\/[^/\s:@]*:([^/\s]+)@/,
  /[?&;](?:password|pwd)=([^&;\s]+)/i,
];
/** Shorter values, such as "test" or "true", are ordinary words. */
const SHORTEST_SECRET = 8;
export const MASK = '***';
const CUT = /…|['"`]\.\.\. \d+ more character/y;

/** The values of variables that are named like secrets, and the passwords in URLs. */
export function secretsIn(env: Environment): string[] {
  const secrets: unknown[] = [];
  for (const name of Object.keys(env)) {
    // A test may have put a getter here, and would notice the call.
    const value: unknown = Object.getOwnPropertyDescriptor(env, name)?.value;
    if (typeof value !== 'string' || value.length < SHORTEST_SECRET) continue;
    if (SECRET_NAME.test(name)) secrets.push(value);
    if (/[@=]/.test(value)) secrets.push(...PASSWORDS_IN_URLS.map((pattern) => pattern.exec(value)?.[1]));
  }
  return secrets.filter((value): value is string => typeof value === 'string' && value.length >= SHORTEST_SECRET);
}

const ofFixtureEnv = new Set<string>();

/** For the values of `fixtureEnv`, which any failure of the run may quote. Gives those that were not known yet. */
export function addSecretsOfRun(secrets: readonly string[]): string[] {
  return secrets.filter((secret) => !ofFixtureEnv.has(secret) && ofFixtureEnv.add(secret));
}

/** The secrets that this process and Jest's main one both know: those of the environment, the properties and `fixtureEnv`. */
export function secretsOfRun(settings: Settings | undefined): string[] {
  return [...secretsIn(process.env), ...secretsIn(Object.fromEntries(settings?.properties ?? [])), ...ofFixtureEnv];
}

/** Each part of a URL has its own set of characters that are encoded. */
const URL_FORMS: readonly ((secret: string) => string)[] = [
  encodeURIComponent,
  decodeURIComponent,
  (password): string => Object.assign(new URL('db://user@host'), { password }).password,
  (value): string => new URLSearchParams({ '': value }).toString().slice(1),
];

/** A secret as it is, as Jest or `console` prints it in a string, in a URL or out of one, and line by line. */
function formsOf(secret: string): string[] {
  const texts = [secret, JSON.stringify(secret).slice(1, -1)];
  const inspected = texts.map((text) => text.replaceAll('\\', '\\\\'));
  const forms = [
    ...texts,
    ...inspected,
    ...inspected.map((text) => text.replaceAll("'", "\\'")),
    ...secret.split(/\r?\n/),
  ];
  for (const convert of URL_FORMS) {
    forms.push(unlessItThrows(() => convert(secret)) ?? secret);
  }
  return [...new Set(forms)].filter(({ length }) => length >= SHORTEST_SECRET);
}

/** Where the longest start of `form` that stands at `from` and is followed by a cut ends, or -1. */
function endAtCut(text: string, from: number, form: string): number {
  let length = SHORTEST_SECRET;
  while (length < form.length && text[from + length] === form[length]) length += 1;
  for (; length >= SHORTEST_SECRET; length -= 1) {
    CUT.lastIndex = from + length;
    if (CUT.test(text)) return from + length;
  }
  return -1;
}

/** Replaces a form, and any start of it that ends at a cut, since titles, messages and `console` cut long values. */
function mask(given: string, form: string): string {
  const [text, start] = [given.replaceAll(form, MASK), form.slice(0, SHORTEST_SECRET)];
  let [clean, copied] = ['', 0];
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, Math.max(at + 1, copied))) {
    const end = endAtCut(text, at, form);
    if (end >= 0) [clean, copied] = [clean + text.slice(copied, at) + MASK, end];
  }
  return clean + text.slice(copied);
}

/** Whether `text` shows the secret, in any form. */
export function shows(text: string, secret: string): boolean {
  return formsOf(secret).some((form) => text.includes(form.slice(0, SHORTEST_SECRET)) && mask(text, form) !== text);
}

function textOf(path: string): string {
  // UTF-16 has a zero beside each ASCII character.
  return textOfFile(path).replaceAll('\0', '');
}

/** What is known to be no secret, whatever a variable holds: a test file's own text. */
interface PublicText {
  /** Names that say where the tests are. */
  readonly names: readonly string[];
  /** Files that the tests were written in. They are read only if a secret turns up. */
  readonly files: readonly string[];
}

/** Returns a function that replaces each secret with `***`. */
export function redactor(secrets: Iterable<string>, { names, files }: PublicText): Redact {
  const longestFirst = [...new Set(secrets)]
    .flatMap((secret) => formsOf(secret).map((form) => ({ secret, form, isPublic: undefined as boolean | undefined })))
    .sort((a, b) => b.form.length - a.form.length);
  let written: string[] | undefined;
  const isWritten = (part: string): boolean =>
    (written ??= [...names, ...files.map(textOf)]).some((text) => text.includes(part));
  return (text) =>
    longestFirst.reduce((clean, each) => {
      if (!clean.includes(each.form.slice(0, SHORTEST_SECRET))) return clean;
      each.isPublic ??= isWritten(each.secret) || isWritten(each.form);
      return each.isPublic ? clean : mask(clean, each.form);
    }, text);
}
