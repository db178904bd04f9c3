import { runningAttempt } from '../../../engine/context/running-attempt';
import type { Attempt } from '../../../engine/state/attempt';
import type { CircusTest, SnapshotState } from '../circus/shapes';

const TOTALS = ['added', 'matched', 'unmatched', 'updated'] as const;

/** Undoes one test's attempt. Where Jest can only forget the whole file's snapshots, it keeps a journal. */
export class SnapshotUndo {
  private readonly canClearOneTest: boolean;
  private readonly journals = new WeakMap<Attempt, (() => void)[]>();

  constructor(private readonly state: SnapshotState) {
    // Only the releases that can clear one test's snapshots have a parameter there.
    this.canClearOneTest = state.clear.length > 0;
    if (this.canClearOneTest) return;
    const { match, fail, _addSnapshot: add } = state;
    state.match = (options): unknown => this.counting(options.testName, () => match.call(state, options));
    state.fail = (name, ...rest): unknown => this.counting(name, () => fail.call(state, name, ...rest));
    state._addSnapshot = (key, ...rest): void => this.writing(key, () => add.call(state, key, ...rest));
  }

  begin(attempt: Attempt): void {
    this.journals.set(attempt, []);
  }

  undo(attempt: Attempt, test: CircusTest): void {
    if (this.canClearOneTest) this.state.clear(test);
    for (const step of this.journals.get(attempt)?.splice(0).reverse() ?? []) step();
  }

  private note(step: () => void): void {
    const attempt = runningAttempt();
    if (attempt) this.journals.get(attempt)?.push(step);
  }

  private counting(name: string, compare: () => unknown): unknown {
    const { state } = this;
    const before = TOTALS.map((total) => state[total]);
    const result = compare();
    const changes = TOTALS.map((total, position) => [total, state[total] - (before[position] as number)] as const);
    this.note(() => {
      for (const [total, change] of changes) state[total] -= change;
      state._counters.set(name, (state._counters.get(name) ?? 1) - 1);
    });
    return result;
  }

  private writing(key: string, write: () => void): void {
    const { state } = this;
    const [previous, inlineCount] = [state._snapshotData[key], state._inlineSnapshots.length];
    write();
    const inline = state._inlineSnapshots[inlineCount];
    this.note(() => {
      if (inline) state._inlineSnapshots = state._inlineSnapshots.filter((each) => each !== inline);
      else if (previous === undefined) Reflect.deleteProperty(state._snapshotData, key);
      else state._snapshotData[key] = previous;
    });
  }
}
