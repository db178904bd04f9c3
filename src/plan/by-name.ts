import type { TestList, TestListEntry } from '../settings/types';
import type { Match } from '../tags/match';
import type { TreeNode } from '../tree/node';

/** The name as it stands in the source, without case titles: what an editor passes to `-t`. */
function declaredFullName(node: TreeNode): string {
  const levels = node.path().filter((level) => level.parent && !level.data);
  return levels.map(({ declaredName }) => declaredName).join(' ');
}

/** An anchored pattern rules out the cases of other tests without running their sources. */
function couldMatchACase(pattern: RegExp, fullName: string): boolean {
  const start = /^\^((?:(?:[^\\^$.*+?()[\]{}|]|\\[^\w])(?![*?{]))*)/.exec(pattern.source)?.[1];
  if (start === undefined || /(?<!\\)(?:\\\\)*\|/.test(pattern.source)) return true;
  const [literal, name] = [start.replace(/\\(.)/g, '$1').toLowerCase(), `${fullName} `.toLowerCase()];
  return literal.startsWith(name) || name.startsWith(literal);
}

/** Jest's `-t`. It is open for a parameterized test that only one of its cases might match. */
export function matchByPattern(leaf: TreeNode, pattern: RegExp): Match {
  const names = [leaf.fullName, declaredFullName(leaf), ...(leaf.data && leaf.parent ? [leaf.parent.fullName] : [])];
  if (names.some((name) => pattern.test(name))) return true;
  return leaf.parameterized && couldMatchACase(pattern, leaf.fullName) ? undefined : false;
}

/** Applies a test list to one file, and remembers which lines named something in it. */
export class TestListMatcher {
  readonly matchedLines = new Set<number>();
  private readonly names = new Set<string>();
  private readonly entries = new Map<string, TestListEntry[]>();

  constructor(private readonly list: TestList) {
    for (const entry of list.entries) {
      for (const name of new Set([entry.text, entry.name])) {
        this.entries.set(name, [...(this.entries.get(name) ?? []), entry]);
      }
    }
  }

  /** Tells the matcher which names exist, so that a line such as "returns true" is read as a name. */
  learn(nodes: readonly TreeNode[]): void {
    for (const { fullName } of nodes) this.names.add(fullName.trim());
  }

  /** The line about the innermost level decides. */
  match(leaf: TreeNode): Match {
    const answer = leaf
      .path()
      .map((level) => this.answerFor(level))
      .findLast((each) => each !== undefined);
    if (answer) return true;
    const start = `${leaf.fullName} `;
    const aboutCases = leaf.parameterized
      ? this.list.entries.filter(({ text, name }) => [text, name].some((each) => each.startsWith(start)))
      : [];
    return aboutCases.length > 0 ? undefined : false;
  }

  private answerFor(node: TreeNode): boolean | undefined {
    const name = node.fullName.trim();
    const entries = (this.entries.get(name) ?? []).filter(({ text }) => text === name || !this.names.has(text));
    for (const { line } of entries) this.matchedLines.add(line);
    const last = entries.at(-1);
    return last && (last.text === name || last.chosen);
  }
}
