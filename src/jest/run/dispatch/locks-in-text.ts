/* Guesses a file's locks from its text and that of its helpers. Regular expressions will do, as a guess only orders files. */
import type { Test, TestContext } from '@jest/test-result';
import { unlessItThrows } from '../../../support/errors/checks';
import { textOfFile } from '../../../support/loading/files';
import { testFileMatcher } from '../test-files';
import type { LockHint } from './file-queue';

/** A name that is not written out stands for itself, so that two files with `resourceLock(RATES)` are still rivals. */
const LOCK = /\bresourceLock\s*\(\s*['"`]?([^'"`,)]+)['"`]?\s*(?:,\s*\{([^}]*)\})?/g;
const COMMENT_LINE = /^[ \t]*(?:\/\/|\* ).*/gm;
const DECLARATION = /(?:^(?:export\s+)?(?:const|let|var|function|(?:abstract\s+)?class)\s+|\bexports\.)([\w$]+)/gm;

/** How far an import is followed, as through an index of helpers. */
const MOST_STEPS = 3;

interface WrittenLock {
  readonly hint: LockHint;
  /** The top-level name that it is written under, which a file that uses it must mention. */
  readonly owner: string | undefined;
}

function locksIn(source: string): WrittenLock[] {
  if (!source.includes('resourceLock')) return [];
  const text = source.replace(COMMENT_LINE, '');
  const declarations = [...text.matchAll(DECLARATION)];
  let passed = 0;
  return [...text.matchAll(LOCK)].map(({ 1: name = '', 2: options = '', index }) => {
    const limit = Number(/\blimit\s*:\s*([1-9]\d*)/.exec(options)?.[1]) || undefined;
    const mode = /\blimit\b|['"`]read['"`]/.test(options) ? 'read' : 'readWrite';
    while ((declarations[passed]?.index ?? Infinity) < index) passed += 1;
    return { hint: { name: name.trim(), mode, limit, share: 1 }, owner: declarations[passed - 1]?.[1] };
  });
}

/** The locks that are written in one project. Jest's map of imports says which files are worth reading. */
export class LocksInText {
  private readonly usesUs: boolean;
  private readonly helpers = new Map<string, WrittenLock[]>();
  private readonly imports = new Map<string, string[]>();

  constructor(private readonly context: TestContext) {
    const { hasteFS } = context;
    const users = hasteFS.getAllFiles().filter((path) => hasteFS.getDependencies(path)?.includes('jest-jupiter'));
    this.usesUs = users.length > 0;
    const isTestFile = testFileMatcher(context);
    for (const path of users.filter((each) => !isTestFile(each))) {
      const locks = locksIn(textOfFile(path));
      if (locks.length > 0) this.helpers.set(path, locks);
    }
  }

  of({ path }: Test): LockHint[] {
    if (!this.usesUs) return [];
    const text = textOfFile(path);
    const ofHelpers = this.helpersOf(path).filter(({ owner }) => owner === undefined || text.includes(owner));
    return [...locksIn(text), ...ofHelpers].map(({ hint }) => hint);
  }

  private helpersOf(path: string): WrittenLock[] {
    const reached = new Set([path]);
    for (let step = 0; step < MOST_STEPS && this.helpers.size > 0; step += 1)
      for (const each of [...reached].flatMap((from) => this.importsOf(from))) reached.add(each);
    return [...reached].flatMap((each) => this.helpers.get(each) ?? []);
  }

  private importsOf(path: string): string[] {
    const { hasteFS, resolver } = this.context;
    const resolve = (request: string): string | never[] =>
      unlessItThrows(() => resolver.resolveModule(path, request)) ?? [];
    if (!this.imports.has(path)) this.imports.set(path, hasteFS.getDependencies(path)?.flatMap(resolve) ?? []);
    return this.imports.get(path) as string[];
  }
}
