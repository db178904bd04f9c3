import { unlessItThrows } from '../../support/errors/checks';
import { stopError } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';
import { instantOf, ISO_DATE_HINT } from '../../support/text/iso-date';
import { parseYesNo } from '../../support/text/yes-no';
import { ARCHITECTURES, canonicalName, RUNTIMES, SYSTEMS, type Vocabulary } from './systems';

export type Properties = ReadonlyMap<string, string>;

export const CLOCK = 'clock.now';

function isSingleExecutable(): boolean {
  // Node before 20.12 cannot be asked.
  return unlessItThrows(() => (require('node:sea') as { isSea(): boolean }).isSea()) ?? false;
}

/** What is true of this machine. The clock is left out, because it moves. */
export function hostFacts(): Record<string, string> {
  return {
    'os.name': canonicalName(SYSTEMS, process.platform) ?? 'other',
    'os.arch': process.arch,
    'node.version': process.versions.node,
    'runtime.name': ['bun', 'deno', 'electron'].find((name) => process.versions[name] !== undefined) ?? 'node',
    'native.image': String(isSingleExecutable()),
    'user.root': String(process.geteuid?.() === 0),
  };
}

interface FactReader {
  read(text: string): string | undefined;
  hint(text: string): string;
}

function oneOf(vocabulary: Vocabulary): FactReader {
  return { read: (text) => canonicalName(vocabulary, text), hint: (text) => suggest(text, vocabulary.names) };
}

function readVersion(text: string): string | undefined {
  const [, major, minor = 0, patch = 0, label = ''] = /^v?(\d+)(?:\.(\d+))?(?:\.(\d+)(-[\w.]+)?)?$/.exec(text) ?? [];
  return major && `${major}.${minor}.${patch}${label}`;
}

function readClock(text: string): string | undefined {
  const ms = instantOf(/^-?\d+$/.test(text) ? Number(text) : text);
  return ms === undefined ? undefined : new Date(ms).toISOString();
}

const YES_OR_NO: FactReader = { read: (text) => parseYesNo(text)?.toString(), hint: () => 'Write true or false.' };

const READERS = new Map<string, FactReader>([
  ['os.name', oneOf(SYSTEMS)],
  ['os.arch', oneOf(ARCHITECTURES)],
  ['runtime.name', oneOf(RUNTIMES)],
  ['node.version', { read: readVersion, hint: (): string => 'Write a version such as 22 or 22.11.0.' }],
  ['native.image', YES_OR_NO],
  ['user.root', YES_OR_NO],
  [CLOCK, { read: readClock, hint: (): string => `Write milliseconds since 1970, or ${ISO_DATE_HINT}.` }],
]);

/** Gives a simulated host fact its one spelling. Other properties pass through. */
export function normalizeProperty(name: string, text: string, origin: string): string {
  const reader = READERS.get(name);
  if (!reader) return text;
  const value = reader.read(text.trim());
  if (value === undefined) throw stopError(`${name} cannot be "${text}" (in ${origin}). ${reader.hint(text)}`);
  return value;
}

/** The names of the host facts that `properties` has changed. */
export function simulatedFacts(properties: Properties): string[] {
  const real = hostFacts();
  return [...READERS.keys()].filter((name) => properties.get(name) !== real[name]);
}

export function readProperty(properties: Properties, name: string): string | undefined {
  return properties.get(name) ?? (name === CLOCK ? new Date().toISOString() : undefined);
}

/** Every host fact, simulated or real, as of now. */
export function currentFacts(properties: Properties): Record<string, string> {
  return Object.fromEntries([...READERS.keys()].map((name) => [name, readProperty(properties, name) ?? '']));
}
