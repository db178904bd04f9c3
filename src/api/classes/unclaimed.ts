/* Keeps track of the decorated methods and classes that no `@Suite` has taken, since those would do nothing in silence. */
import { errorWithFrames, placesOf } from '../../support/errors/stack';
import { unmocked } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import type { FileRunner } from '../test-file/runner';
import { markMember, marksOnMember, type MemberMark, wasReplacedIn } from './marks';
import type { Class, Key } from './target';
import { type ClassNames, forgottenClasses } from './written/forgotten';
import { sourceOf } from './written/source-text';

function doesNotRun(className = 'a class'): string {
  return `${className} has tests, but they do not run. Put @Suite() on it, or on a class that extends it.`;
}

/** What the decorators of one test file have left over. */
export class Unclaimed {
  private static readonly ofFiles = new WeakMap<FileRunner, Unclaimed>();
  private readonly marks = new Map<Key, Set<MemberMark>>();
  private readonly names: ClassNames = { suites: new Set(), bases: new Set(), withTests: new Set() };
  private readonly notices = new Set<string>();

  private constructor(private readonly runner: FileRunner) {
    runner.afterDeclaring((hasTests) => this.report(hasTests));
  }

  static of(runner: FileRunner): Unclaimed {
    if (!this.ofFiles.has(runner)) this.ofFiles.set(runner, new Unclaimed(runner));
    return this.ofFiles.get(runner) as Unclaimed;
  }

  add(mark: MemberMark): void {
    const { key } = mark.target;
    this.marks.set(key, (this.marks.get(key) ?? new Set<MemberMark>()).add(mark));
  }

  addNotice(notice: string): void {
    this.notices.add(notice);
  }

  /** `lineage` ends in the suite's own class. */
  claimClasses(className: string, lineage: readonly Class[]): void {
    this.names.suites.add(className);
    for (const { name } of lineage.slice(0, -1)) this.names.bases.add(name);
  }

  /** The marks on one member of a class that runs, or of one of its bases. */
  claimMarks(holder: object, key: Key): readonly MemberMark[] {
    const candidates = this.marks.get(key) ?? new Set<MemberMark>();
    for (const mark of marksOnMember(holder, key)) candidates.delete(mark);
    for (const mark of [...candidates].filter((each) => wasReplacedIn(holder, each))) {
      candidates.delete(mark);
      markMember(mark, holder);
    }
    const marks = marksOnMember(holder, key);
    if (marks.some(({ decorator }) => decorator === 'Test')) this.names.withTests.add(holder.constructor.name);
    return marks;
  }

  private report(hasTests: boolean): void {
    const { file } = this.runner;
    const source = sourceOf(file.path, this.runner);
    for (const mark of [...this.marks.values()].flatMap((marks) => [...marks])) this.explain(mark);
    for (const { className, line } of forgottenClasses(source, this.names)) {
      this.addNoticeAt(file.path, line, doesNotRun(className));
    }
    this.marks.clear();
    // Jest fails a file that has no tests with a message of its own, and drops our notices.
    if (!hasTests && this.notices.size > 0) throw errorWithFrames([...this.notices].join('\n'), []);
    for (const notice of this.notices) file.warn(notice);
  }

  /** A class from another module is left alone: it may be a base class for the suites of other test files. */
  private explain({ decorator, place, target }: MemberMark): void {
    const { className } = place;
    const [at] = unmocked(() => placesOf(place));
    if (decorator === 'Test' && className) this.names.withTests.add(className);
    if (!at) return;
    const { suites, bases } = this.names;
    if (!target.holder && className && (suites.has(className) || bases.has(className))) {
      const problem = 'has no effect, since other decorators replace the method. Write it above them.';
      this.addNoticeAt(at.file, at.line, `@${decorator} on ${place.label} ${problem}`);
    } else if (decorator === 'Test' && at.file === this.runner.file.path) {
      const isNamedInText = sourceOf(at.file, this.runner).classAround(at.line) !== undefined;
      if (!isNamedInText) this.addNoticeAt(at.file, at.line, doesNotRun(className));
    }
  }

  private addNoticeAt(path: string, line: number, notice: string): void {
    this.addNotice(`${projectPath(this.runner.file.rootDir, path)}:${line}: ${notice}`);
  }
}
