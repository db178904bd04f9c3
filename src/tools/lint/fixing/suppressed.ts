import type { Rule } from 'eslint';
import type { Node } from 'estree';

const DIRECTIVE = /^\s*eslint-(disable-next-line|disable-line|disable|enable)(?:\s+([^]*))?$/;

/** Whether a comment switches the rule off for a node. One fix covers a whole file, so ESLint cannot leave that part out. */
export function isSuppressed(node: Node, { sourceCode, id }: Rule.RuleContext): boolean {
  const { line = 0, column = 0 } = node.loc?.start ?? {};
  let isOff = false;
  for (const { value, loc } of sourceCode.getAllComments()) {
    const [, kind, list = ''] = DIRECTIVE.exec(value.replace(/\s-{2,}\s[^]*/, '')) ?? [];
    const rules = list.split(/[\s,'"]+/).filter(Boolean);
    if (!kind || !loc || (rules.length > 0 && !rules.includes(id))) continue;
    if (kind.endsWith('-line')) {
      if (line === (kind === 'disable-line' ? loc.start.line : loc.end.line + 1)) return true;
    } else if (loc.start.line < line || (loc.start.line === line && loc.start.column < column)) {
      isOff = kind === 'disable';
    }
  }
  return isOff;
}
