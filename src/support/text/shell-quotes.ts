import { stopError } from '../errors/misuse';

/**
 * cmd.exe, which also runs npm's scripts on Windows, takes single quotes for text, and `set` keeps either kind.
 * `origin` names the value in the error, which does not quote it, as it may be a variable's.
 */
export function withoutShellQuotes(value: string, origin: string): string {
  const [quote] = /^['"]/.exec(value) ?? [];
  if (quote === undefined) return value;
  if (value.indexOf(quote, 1) === value.length - 1) return value.slice(1, -1);
  throw stopError(
    `the value of ${origin} starts with a ${quote} that the shell did not remove. ` +
      'Under cmd.exe and in npm scripts, put double quotes around the whole argument, as in --tags "db & !slow".',
  );
}
