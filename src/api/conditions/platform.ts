import { hostFacts } from '../../settings/host/facts';
import {
  ARCHITECTURES,
  canonicalName,
  type OsName,
  RUNTIMES,
  SYSTEMS,
  type Vocabulary,
} from '../../settings/host/systems';
import { checkText } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';
import type { Annotation, Context } from '../annotations/types';
import { activeRunner } from '../test-file/runner';
import { checkConditionOptions, condition, type ConditionOptions, hostFinding, splitOptions } from './condition';

/** Offers the usual names for completion and allows the other spellings. */
type Spelling<Name> = Name | (string & NonNullable<unknown>);
type Names<Name, Options = ConditionOptions> = Spelling<Name>[] | [...names: Spelling<Name>[], options: Options];
type Arch = 'x64' | 'arm64' | 'ia32' | 'arm';
type Runtime = 'node' | 'electron' | 'bun' | 'deno';

interface OsOptions extends ConditionOptions {
  /** One of these architectures must match too. */
  arch?: Spelling<Arch> | readonly Spelling<Arch>[];
}

/** The operating systems, for `enabledOnOs` and `disabledOnOs`. */
export const OS = Object.freeze({
  LINUX: 'linux',
  MAC: 'mac',
  WINDOWS: 'windows',
  AIX: 'aix',
  SOLARIS: 'solaris',
  FREEBSD: 'freebsd',
  OPENBSD: 'openbsd',
  OTHER: 'other',
  /** The `os.name` property: this machine's system, or the simulated one. */
  current: (): OsName => (activeRunner()?.file.settings.properties.get('os.name') ?? hostFacts()['os.name']) as OsName,
} as const);

function readNames(caller: string, vocabulary: Vocabulary, spellings: readonly unknown[]): string[] {
  const { noun, names } = vocabulary;
  if (spellings.length === 0) throw misuse(`${caller}: expected at least one ${noun}, such as "${names[0]}".`);
  return spellings.map((spelling) => {
    checkText(caller, `each ${noun} as an argument of its own, such as "${names[0]}"`, spelling);
    const name = canonicalName(vocabulary, spelling);
    if (name === undefined) throw misuse(`${caller}: unknown ${noun} "${spelling}". ${suggest(spelling, names)}`);
    return name;
  });
}

/** Holds where each property has one of its listed values. */
function onHost(
  name: string,
  wanted: readonly [string, string[]][],
  options: ConditionOptions,
  spellings: readonly unknown[],
): Annotation {
  const needs = wanted.map(([, values]) => values.join(' or ')).join(' on ');
  const check = (context: Context): ReturnType<typeof hostFinding> => {
    const actual = wanted.map(([property]) => context.property(property) ?? '');
    const holds = wanted.every(([, values], position) => values.includes(actual[position] as string));
    return hostFinding(holds, needs, actual.join(' on '));
  };
  return condition(name, check, options, [
    ...wanted.flatMap(([, values]) => values),
    ...spellings.filter((each) => typeof each === 'string'),
  ]);
}

function onOs(name: string, args: readonly unknown[]): Annotation {
  const [systems, options] = splitOptions<OsOptions>(args);
  checkConditionOptions(name, options, ['arch']);
  const { arch, ...rest } = options;
  const wanted: [string, string[]][] = [];
  if (systems.length > 0 || arch === undefined) wanted.push(['os.name', readNames(name, SYSTEMS, systems)]);
  if (arch !== undefined) wanted.push(['os.arch', readNames(name, ARCHITECTURES, [arch].flat())]);
  return onHost(name, wanted, rest, [...systems, arch].flat());
}

function onFact(name: string, property: string, vocabulary: Vocabulary, args: readonly unknown[]): Annotation {
  const [spellings, options] = splitOptions(args);
  return onHost(name, [[property, readNames(name, vocabulary, spellings)]], options, spellings);
}

function inNativeImage(name: string, options: ConditionOptions | undefined): Annotation {
  return condition(
    name,
    (context) =>
      context.property('native.image') === 'true'
        ? { holds: true, reason: 'disabled in a native image' }
        : { holds: false, reason: 'needs a native image (a single executable application)' },
    options,
  );
}

/**
 * Runs only on these operating systems. Node's and Java's spellings work too.
 * @example
 * enabledOnOs('linux', 'mac', { arch: 'arm64', reason: 'uses NEON' })
 */
export function enabledOnOs(...systems: Names<OsName, OsOptions>): Annotation {
  return onOs('enabledOnOs', systems);
}

/** Skips on these operating systems. With `{ arch }`, only where that matches too. */
export function disabledOnOs(...systems: Names<OsName, OsOptions>): Annotation {
  return onOs('disabledOnOs', systems);
}

/** Runs only on these architectures. `amd64` and `x86_64` are `x64`; `aarch64` is `arm64`. */
export function enabledOnArch(...architectures: Names<Arch>): Annotation {
  return onFact('enabledOnArch', 'os.arch', ARCHITECTURES, architectures);
}

/** Skips on these architectures. */
export function disabledOnArch(...architectures: Names<Arch>): Annotation {
  return onFact('disabledOnArch', 'os.arch', ARCHITECTURES, architectures);
}

/** Runs only on these JavaScript runtimes. */
export function enabledOnRuntime(...runtimes: Names<Runtime>): Annotation {
  return onFact('enabledOnRuntime', 'runtime.name', RUNTIMES, runtimes);
}

/** Skips on these JavaScript runtimes. */
export function disabledOnRuntime(...runtimes: Names<Runtime>): Annotation {
  return onFact('disabledOnRuntime', 'runtime.name', RUNTIMES, runtimes);
}

/** Runs only in a Node single executable application. */
export function enabledInNativeImage(options?: ConditionOptions): Annotation {
  return inNativeImage('enabledInNativeImage', options);
}

/** Skips in a Node single executable application. */
export function disabledInNativeImage(options?: ConditionOptions): Annotation {
  return inNativeImage('disabledInNativeImage', options);
}
