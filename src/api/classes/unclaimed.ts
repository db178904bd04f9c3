/* Keeps track of the decorated methods and classes that no `@Suite` has taken, since those would do nothing in silence. */
import { errorWithFrames, placesOf } from '../../support/errors/stack';
import { textOfFile } from '../../support/loading/files';
import { unmocked } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import type { FileRunner } from '../test-file/runner';
import { type Definition, definitionsIn } from './definitions';
import { markMember, marksOnMember, type MemberMark, wasReplacedIn } from './marks';
import type { Class, Key } from './target';

function doesNotRun(className = 'a class'): string {
  return `${className} has tests, but they do not run. Put @Suite() on it, or on a class that extends it.`;
}

/** What the decorators of one test file have left over. */
export class Unclaimed {
  private static readonly ofFiles = new WeakMap<FileRunner, Unclaimed>();
  private readonly marks = new Map<Key, Set<MemberMark>>();
  /** The names of the classes that the decorators have seen. `bases` are those that a suite extends. */
  private readonly names = { suites: new Set<string>(), bases: new Set<string>(), withTests: new Set<string>() };
  private readonly notices = new Set<string>();

  private constructor(private readonly runner: FileRunner) {
    runner.declarer.afterDeclaring((hasTests) => this.report(hasTests));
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
    for (const mark of [...this.marks.values()].flatMap((marks) => [...marks])) this.explain(mark);
    for (const { className, line } of this.forgottenClasses()) {
      this.addNoticeAt(file.path, line, doesNotRun(className));
    }
    this.marks.clear();
    // Jest fails a file that has no tests with a message of its own, and drops our notices.
    if (!hasTests && this.notices.size > 0) throw errorWithFrames([...this.notices].join('\n'), []);
    for (const notice of this.notices) file.warn(notice);
  }

  /** Those with tests, but neither `@Suite` nor a subclass with it. One that inherits its tests may have no decorator at all. */
  private forgottenClasses(): Definition[] {
    const { suites, withTests } = this.names;
    const { path } = this.runner.file;
    // Parsing is slow, and most files have no class that could be one.
    const mentioned = [...textOfFile(path).matchAll(/\bclass\s+([\p{ID_Continue}$]+)/gu)].map(
      ([, name]) => name as string,
    );
    if (new Set(mentioned.filter((name) => suites.has(name) || this.names.bases.has(name))).size === mentioned.length)
      return [];

    const classes = definitionsIn(path, this.runner).filter(({ key, className }) => key === undefined && className);
    const baseOf = new Map(classes.map(({ className, base }) => [className, base]));
    const basesOf = ({ base }: Definition): string[] => {
      const bases = new Set<string>();
      for (let each = base; each !== undefined && !bases.has(each); each = baseOf.get(each)) bases.add(each);
      return [...bases];
    };
    // Such a class may be in code that did not run, and its bases with it.
    const written = classes.filter(({ decorators }) => decorators.some(({ name }) => name === 'Suite'));
    const bases = new Set([...this.names.bases, ...written.flatMap(basesOf)]);
    return classes.filter((each) => {
      const { className = '' } = each;
      const isSuite =
        written.includes(each) || (suites.has(className) && !written.some((other) => other.className === className));
      return !isSuite && !bases.has(className) && [className, ...basesOf(each)].some((name) => withTests.has(name));
    });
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
      const isNamedInText = definitionsIn(at.file, this.runner).some(
        (each) => each.className && each.decorators.some(({ line }) => line === at.line),
      );
      if (!isNamedInText) this.addNoticeAt(at.file, at.line, doesNotRun(className));
    }
  }

  private addNoticeAt(path: string, line: number, notice: string): void {
    this.addNotice(`${projectPath(this.runner.file.rootDir, path)}:${line}: ${notice}`);
  }
}
