import type { Match } from '../../../settings/tags/match';
import type { TestList, TestListEntry } from '../../../settings/types';
import { escapeRegExp } from '../../../support/text/regex';
import { pathTo, type Plan } from '../../state/plan';

/** The name as it stands in the source, without case titles: what an editor passes to `-t`. */
function declaredFullName(plan: Plan): string {
  const levels = pathTo(plan.declared).filter(({ parent, data }) => parent && !data);
  return levels.map(({ name }) => name).join(' ');
}

/** Watch mode's `i` key sends a name unescaped, and so does whoever pastes one. But a case's title has brackets. */
function asLiteral({ source }: RegExp): RegExp {
  const [, start = '', text = '', end = ''] = /^(\^?)(.*?)(\$?)$/s.exec(source) ?? [];
  return new RegExp(start + escapeRegExp(text.replaceAll('\\/', '/').replaceAll(' › ', ' ')) + end, 'i');
}

const literals = new WeakMap<RegExp, RegExp>();

function literalOf(pattern: RegExp): RegExp {
  if (!literals.has(pattern)) literals.set(pattern, asLiteral(pattern));
  return literals.get(pattern) as RegExp;
}

/** The text, in lower case, with which every name that an anchored pattern matches must start. */
function startOf(pattern: RegExp): string | undefined {
  const start = /^\^((?:(?:[^\\^$.*+?()[\]{}|]|\\[^\w])(?![*?{]))*)/.exec(pattern.source)?.[1];
  if (start === undefined || /(?<!\\)(?:\\\\)*\|/.test(pattern.source)) return undefined;
  return start.replace(/\\(.)/g, '$1').toLowerCase();
}

/** An anchored pattern rules out the cases of other tests without running their sources. */
function mayStartWith(pattern: RegExp, fullName: string): boolean {
  const [literal, name] = [startOf(pattern), `${fullName} `.toLowerCase()];
  return literal === undefined || literal.startsWith(name) || name.startsWith(literal);
}

/** Whether a pattern asks for something in this very block, as an editor's does. */
export function asksInside(pattern: RegExp | undefined, fullName: string): boolean {
  return !!pattern && !!startOf(pattern)?.startsWith(`${fullName} `.toLowerCase());
}

export function couldMatchACase(pattern: RegExp, fullName: string): boolean {
  return mayStartWith(pattern, fullName) || mayStartWith(literalOf(pattern), fullName);
}

/** Jest's `-t`. There is no answer yet for a parameterized test, if only one of its cases might match. */
export function matchByPattern(leaf: Plan, pattern: RegExp): Match {
  const names = [
    leaf.fullName,
    declaredFullName(leaf),
    ...(leaf.declared.data && leaf.parent ? [leaf.parent.fullName] : []),
  ];
  if (names.some((name) => pattern.test(name))) return true;
  // Only for names that we made: a plain test is selected as Jest selects it.
  if (names[0] !== names[1] && literalOf(pattern).test(leaf.fullName)) return true;
  return leaf.parameterized && couldMatchACase(pattern, leaf.fullName) ? undefined : false;
}

interface ListIndex {
  readonly entries: ReadonlyMap<string, readonly TestListEntry[]>;
  /** Every start of a line that ends before a space, and so could be the name of a test whose case the line names. */
  readonly starts: ReadonlySet<string>;
}

/** A list that was pasted from a web page or saved on a Mac can differ from the source in ways that nobody can see. */
function normalizeName(name: string): string {
  return name.normalize().replaceAll('\u00a0', ' ').trim();
}

/** One list serves every file of a run. */
const indexes = new WeakMap<TestList, ListIndex>();

function indexOf(list: TestList): ListIndex {
  const entries = new Map<string, TestListEntry[]>();
  const starts = new Set<string>();
  for (const entry of list.entries) {
    for (const name of new Set([entry.text, entry.name].map(normalizeName))) {
      if (!entries.has(name)) entries.set(name, []);
      entries.get(name)?.push(entry);
      for (const { index } of name.matchAll(/ /g)) starts.add(name.slice(0, index));
    }
  }
  return { entries, starts };
}

/** Applies a test list to one file, and remembers which lines named something in it. */
export class TestListMatcher {
  readonly matchedLines = new Set<number>();
  private readonly names = new Set<string>();
  private readonly index: ListIndex;

  constructor(list: TestList) {
    this.index = indexes.get(list) ?? indexOf(list);
    indexes.set(list, this.index);
  }

  /** A line may end in true or false. If a test has the whole line as its name, that word is part of the name. */
  addKnownNames(plans: readonly Plan[]): void {
    for (const { fullName } of plans) this.names.add(normalizeName(fullName));
  }

  /** The line about the innermost level decides. */
  match(leaf: Plan): Match {
    const answer = pathTo(leaf)
      .map((level) => this.answerFor(level))
      .findLast((each) => each !== undefined);
    if (answer) return true;
    return leaf.parameterized && this.index.starts.has(normalizeName(leaf.fullName)) ? undefined : false;
  }

  /** Whether a line may name something beneath a block whose tests are not known. */
  mayChooseIn(block: Plan): boolean {
    return this.index.starts.has(normalizeName(block.fullName));
  }

  /** Counts each line beneath such a block as having named something. */
  matchAllIn(block: Plan): void {
    const start = `${normalizeName(block.fullName)} `;
    for (const [name, entries] of this.index.entries) {
      if (name.startsWith(start)) for (const { line } of entries) this.matchedLines.add(line);
    }
  }

  private answerFor(plan: Plan): boolean | undefined {
    const name = normalizeName(plan.fullName);
    const entries = (this.index.entries.get(name) ?? []).filter(
      ({ text }) => normalizeName(text) === name || !this.names.has(normalizeName(text)),
    );
    for (const { line } of entries) this.matchedLines.add(line);
    const last = entries.at(-1);
    return last && (normalizeName(last.text) === name || last.chosen);
  }
}
