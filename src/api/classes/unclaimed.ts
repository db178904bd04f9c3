/* Keeps track of the decorated methods that no `@Suite` has taken, since those would do nothing in silence. */
import { placesOf } from '../../support/errors/stack';
import { unmocked } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import { activeRunner, type FileRunner } from '../test-file/runner';
import { markMember, marksOnMember, type MemberMark, wasReplacedIn } from './marks';
import { type Key, nameOfKey } from './target';

type Unclaimed = Map<Key, Set<MemberMark>>;

const unclaimedOf = new WeakMap<FileRunner, Unclaimed>();
/** The classes with a `@Suite` in each file, and their bases. */
const namesThatRun = new WeakMap<Unclaimed, Set<string>>();

function noticeOf({ decorator, target }: MemberMark, name: string, isRunning: boolean): string | undefined {
  if (isRunning) {
    return `@${decorator} on ${name}.${nameOfKey(target.key)} has no effect, since other decorators replace the method. Write it above them.`;
  }
  if (decorator !== 'Test') return undefined;
  return `${name} has tests, but they do not run. Put @Suite() on it, or on a class that extends it.`;
}

/** A class from another module is left alone: it may be a base class for the suites of other test files. */
function warnOfUnclaimed(unclaimed: Unclaimed, { file }: FileRunner): void {
  const said = new Set<string>();
  for (const mark of [...unclaimed.values()].flatMap((marks) => [...marks])) {
    const [place] = unmocked(() => placesOf(mark.site));
    const name = mark.site.className;
    const isRunning = !mark.target.holder && !!namesThatRun.get(unclaimed)?.has(name);
    const notice = noticeOf(mark, name, isRunning);
    if (!notice || !place || (place.file !== file.path && !isRunning) || said.has(notice)) continue;
    said.add(notice);
    file.warn(`${projectPath(file.rootDir, place.file)}:${place.line}: ${notice}`);
  }
  unclaimed.clear();
}

export function addUnclaimed(mark: MemberMark): void {
  const runner = activeRunner();
  if (!runner) return;
  const unclaimed = unclaimedOf.get(runner) ?? new Map<Key, Set<MemberMark>>();
  if (!unclaimedOf.has(runner)) runner.afterDeclaring(() => warnOfUnclaimed(unclaimed, runner));
  unclaimedOf.set(runner, unclaimed);
  unclaimed.set(mark.target.key, (unclaimed.get(mark.target.key) ?? new Set<MemberMark>()).add(mark));
}

/** The marks on one member of a class that runs, or of one of its bases. */
export function claimMarks(holder: object, key: Key, runner: FileRunner): readonly MemberMark[] {
  const unclaimed = unclaimedOf.get(runner);
  const candidates = unclaimed?.get(key);
  if (!unclaimed || !candidates) return marksOnMember(holder, key);
  const { name } = typeof holder === 'function' ? holder : holder.constructor;
  namesThatRun.set(unclaimed, (namesThatRun.get(unclaimed) ?? new Set<string>()).add(name));
  for (const mark of marksOnMember(holder, key)) candidates.delete(mark);
  for (const mark of [...candidates].filter((each) => wasReplacedIn(holder, each))) {
    candidates.delete(mark);
    markMember(mark, holder);
  }
  return marksOnMember(holder, key);
}
