import { check, isRegExp } from '../errors/checks';
import { messageOf, misuse, show } from '../errors/misuse';

/**
 * A string is a regular expression over the whole value, as in Java; a `RegExp` stays as it is.
 * Match it with `search`, which unlike `test` ignores where a global `RegExp` stopped last time.
 */
export function patternFrom(caller: string, pattern: unknown): RegExp {
  if (isRegExp(pattern)) return pattern;
  check(
    typeof pattern === 'string' && pattern.trim() !== '',
    caller,
    'a RegExp or a pattern that is not blank',
    pattern,
  );
  const flags = pattern.startsWith('(?i)') ? 'i' : '';
  try {
    // Compiled bare first: wrapping would make "a)|(b" valid.
    const { source } = new RegExp(pattern.slice(flags ? 4 : 0), flags);
    return new RegExp(`^(?:${source})$`, flags);
  } catch (error) {
    const problem = messageOf(error).split(': ').at(-1);
    throw misuse(
      `${caller}: ${show(pattern)} is not a regular expression: ${problem}. Escape literal characters with \\.`,
    );
  }
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
