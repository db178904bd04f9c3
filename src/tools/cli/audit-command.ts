import { parseArgs } from 'node:util';
import { audit } from '../../reports/audit/audit';
import { auditMarkdown, auditText } from '../../reports/audit/output';
import { messageOf } from '../../support/errors/misuse';
import { stopError } from '../../support/errors/stop';
import { withoutShellQuotes } from '../../support/text/shell-quotes';
import { splitPatterns } from '../../support/text/wildcard';

const OPTIONS = { allow: { type: 'string', multiple: true }, markdown: { type: 'boolean' } } as const;

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw stopError(`audit: ${messageOf(error).split('. ')[0]}. It takes --allow <names> and --markdown.`);
  }
}

/** Returns the exit code. */
export function auditCommand(args: string[]): number {
  const { values, positionals } = parse(args);
  if (positionals.length === 0) throw stopError('audit needs at least one JSON report. Write them with --report-json.');
  const result = audit(
    positionals.map((path) => withoutShellQuotes(path, 'a report')),
    splitPatterns((values.allow ?? []).map((names) => withoutShellQuotes(names, '--allow'))),
  );
  process.stdout.write(values.markdown ? auditMarkdown(result) : auditText(result));
  return result.nowhere.length + result.missingRuns > 0 ? 1 : 0;
}
