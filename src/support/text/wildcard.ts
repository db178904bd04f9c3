/** Whether `pattern` covers the whole of `name`. `*` is any text, even none; nothing else is special. */
export function matchesWildcard(pattern: string, name: string): boolean {
  const [first = '', ...pieces] = pattern.split('*');
  const last = pieces.pop();
  if (last === undefined) return name === pattern;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.length - last.length >= position && name.endsWith(last);
}

/** Splits comma-separated patterns and drops the blank ones. */
export function splitPatterns(list: string | readonly string[]): string[] {
  return [list]
    .flat()
    .flatMap((text) => text.split(','))
    .map((pattern) => pattern.trim())
    .filter((pattern) => pattern !== '');
}
