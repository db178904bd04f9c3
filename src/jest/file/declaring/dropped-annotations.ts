/* Finds annotations that do nothing, since no test or block of ours has them. */
import { existsSync, readFileSync } from 'node:fs';
import { isAnnotation, noteAttached, partsOf, takeUnattached } from '../../../api/annotations/annotation';
import type { TestFile } from '../../../api/test-file/test-file';
import { unmocked } from '../../../support/loading/unmocked';
import { escapeRegExp } from '../../../support/text/regex';

const LATE_LIST =
  "comes after the function, where Jest ignores it. Import test and describe from 'jest-jupiter', and put the list after the name.";

/** Strings and comments, as far as a look at one line can tell. */
const NOT_CODE = /\/\/.*|\/\*[^]*?\*\/|'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/g;

function blanked(text: string): string {
  return text.replace(/[^\n]/g, text.startsWith('/') ? ' ' : '_');
}

/** Whether a statement starts at a position, going by what comes before it. */
function startsStatement(code: string, position: number): boolean {
  const before = code.slice(Math.max(0, position - 2000), position);
  const last = before.trimEnd();
  if (/(?:^|[;{})]|\belse)$/.test(last.slice(-6))) return true;
  return before.slice(last.length).includes('\n') && /[\w\]]$/.test(last.slice(-1));
}

/** Jest's own `test` takes a list after the function for a timeout. */
export function noteListAsTimeout(timeout: unknown, file: TestFile): void {
  const first: unknown = Array.isArray(timeout) ? timeout[0] : timeout;
  if (!isAnnotation(first)) return;
  noteAttached([timeout].flat());
  file.noteSlip(`${first.name}(...) ${LATE_LIST}`);
}

/** Whether the file has a name, or the receiver before it, from us. Another library may have an `inject` or a `retry` too. */
function isFromUs(source: string, name: string, receiver: string | undefined): boolean {
  const word = escapeRegExp(receiver ?? name);
  const declared = receiver ? String.raw`\b${word}` : String.raw`\{[^{}]*\b${word}\b[^{}]*\}`;
  return new RegExp(String.raw`${declared}\s*(?:from|=\s*require\()\s*['"]jest-jupiter['"]`).test(source);
}

/**
 * A shared module makes annotations that not every file uses. So one that is left over counts only if the test file calls
 * a function of its name as a statement, or after the function of a block.
 */
export function noteDroppedAnnotations(file: TestFile): void {
  const isDefined = new Map(takeUnattached().map((each) => [each.name, !!partsOf(each).factory]));
  if (isDefined.size === 0) return;
  const call = new RegExp(
    String.raw`(?<![\w$.])(?:([\w$]+)\.)?(${[...isDefined.keys()].map(escapeRegExp).join('|')})\(`,
    'g',
  );
  const source = unmocked(() => (existsSync(file.path) ? readFileSync(file.path, 'utf8') : ''));
  const code = source.search(call) < 0 ? '' : source.replace(NOT_CODE, blanked);
  for (const { 1: receiver, 2: name = '', index } of code.matchAll(call)) {
    const isLate =
      /\}\s*,\s*\[\s*$/.test(code.slice(Math.max(0, index - 200), index)) &&
      /^[^\]]*\]\s*,?\s*\)/.test(code.slice(index));
    if (!isLate && !startsStatement(code, index)) continue;
    const isMethod = /^[^()]*\([^()]*\)\s*(?::.*)?\{/.test(code.slice(index, index + 200));
    if (isMethod || !((isDefined.get(name) && !receiver) || isFromUs(source, name, receiver))) continue;
    const where = `${name}(...) on line ${code.slice(0, index).split('\n').length}`;
    file.noteSlip(
      isLate
        ? `${where} ${LATE_LIST}`
        : `${where} is attached to nothing. Put it in the list of a test, or pass it to annotate(...).`,
    );
  }
}
