/* For what Jest was told on the command line and does not pass on. */

/** Jest's parser takes `--test-match` for `--testMatch`. */
function spelling(name: string): string {
  return name.replaceAll('-', '').toLowerCase();
}

/** What the last mention of the flag gave: `'true'` with no value, and `'false'` as `--no-name`. */
export function flagValue(name: string): string | undefined {
  const { argv } = process;
  const words = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const values = words.flatMap((word, position) => {
    const [, negation, written = '', value] = /^--(no-)?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (spelling(written) !== spelling(name)) return [];
    const next = words[position + 1];
    return negation ? 'false' : (value ?? (next === undefined || next.startsWith('-') ? 'true' : next));
  });
  return values.at(-1);
}

export function hasFlag(name: string): boolean {
  return (flagValue(name) ?? 'false') !== 'false';
}
