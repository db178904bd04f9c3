/** An operating system, as `os.name` gives it. */
export type OsName = 'linux' | 'mac' | 'windows' | 'aix' | 'solaris' | 'freebsd' | 'openbsd' | 'other';

/** The names of one host fact, and the other ways that Node and Java spell them. */
export interface Vocabulary {
  readonly noun: string;
  readonly names: readonly string[];
  readonly aliases: readonly (readonly [RegExp, string])[];
}

export const SYSTEMS: Vocabulary = {
  noun: 'system',
  names: ['linux', 'mac', 'windows', 'aix', 'solaris', 'freebsd', 'openbsd', 'other'] satisfies OsName[],
  aliases: [
    [/^(?:win32|windows .+)$/, 'windows'],
    [/^(?:darwin|macos|osx|mac os(?: x)?)$/, 'mac'],
    [/^sunos$/, 'solaris'],
  ],
};

export const ARCHITECTURES: Vocabulary = {
  noun: 'architecture',
  names: ['x64', 'arm64', 'ia32', 'arm', 'loong64', 'mips', 'mipsel', 'ppc', 'ppc64', 'riscv64', 's390', 's390x'],
  aliases: [
    [/^(?:amd64|x86[_-]64)$/, 'x64'],
    [/^aarch64$/, 'arm64'],
    [/^(?:x86|i[3-6]86)$/, 'ia32'],
    [/^ppc64le$/, 'ppc64'],
    [/^loongarch64$/, 'loong64'],
  ],
};

export const RUNTIMES: Vocabulary = { noun: 'runtime', names: ['node', 'electron', 'bun', 'deno'], aliases: [] };

export function canonicalName({ names, aliases }: Vocabulary, spelling: string): string | undefined {
  const lower = spelling.trim().toLowerCase();
  return names.includes(lower) ? lower : aliases.find(([pattern]) => pattern.test(lower))?.[1];
}
