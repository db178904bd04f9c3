import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type Audit, audit } from '../../reports/audit/audit';
import { auditMarkdown, auditText } from '../../reports/audit/output';
import { messageOf, stopError } from '../../support/errors/misuse';
import { lazy } from '../../support/loading/lazy';
import { withoutShellQuotes } from '../../support/text/shell-quotes';
import { splitPatterns } from '../../support/text/wildcard';

const auditPage = lazy((): typeof import('./audit-page') => require('./audit-page'));

const OPTIONS = {
  allow: { type: 'string', multiple: true },
  markdown: { type: 'boolean' },
  html: { type: 'string' },
} as const;

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw stopError(
      `audit: ${messageOf(error).split('. ')[0]}. It takes --allow <names>, --markdown and --html <file>.`,
    );
  }
}

/** Returns the exit code. */
export function auditCommand(args: string[]): number {
  const { values, positionals } = parse(args);
  if (positionals.length === 0) throw stopError('audit needs at least one JSON report. Write them with --report-json.');
  const reports = positionals.map((path) => withoutShellQuotes(path, 'a report'));
  const allow = splitPatterns((values.allow ?? []).map((names) => withoutShellQuotes(names, '--allow')));
  const pagePath = values.html && resolve(withoutShellQuotes(values.html, '--html'));
  if (pagePath === '') throw stopError('audit: --html needs the path of a file.');
  const page = pagePath === undefined ? undefined : new (auditPage().AuditPage)(pagePath);
  let result: Audit;
  try {
    result = audit(reports, allow, page);
  } catch (error) {
    page?.writeRefusal(messageOf(error));
    throw error;
  }
  process.stdout.write(values.markdown ? auditMarkdown(result) : auditText(result));
  page?.write(result);
  return result.nowhere.length + result.missingRuns > 0 ? 1 : 0;
}
