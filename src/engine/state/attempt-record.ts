import type { Awaitable } from '../../support/async/awaitable';
import { Cancellation, scopeEnded } from '../../support/async/cancellation';
import { Deadline } from '../../support/async/deadline';
import type { FixtureRequest, Instance } from '../fixtures/instance';
import type { Overrides } from '../fixtures/overrides';
import { Scope } from '../fixtures/scope';
import { type Attempt, type Published, verdictOn } from './attempt';
import { NONE } from './declared';
import { pathTo, type Plan } from './plan';
import type { Verdict } from './verdict';

export interface AttemptRequest extends FixtureRequest {
  readonly reader: Overrides;
  readonly deadline: Deadline;
  /** The attempt that first asked for the value. */
  readonly askedBy: Attempt;
}

/** The mutable form of an `Attempt`, which is written while the user's code runs. */
export class AttemptRecord implements Attempt {
  readonly number: number;
  runTimeVerdict: Verdict | undefined;
  isOver = false;
  errors: readonly unknown[] = NONE;
  lateErrors: readonly unknown[] = NONE;
  failedAssumption: Error | undefined;
  mayHaveMissedSnapshots = false;
  lockWait: number | undefined;
  properties: Readonly<Record<string, string>> | undefined;
  published: { [List in keyof Published]: Published[List][number][] } | undefined;
  /** Most attempts open nothing, so this is made on first use, by `openScope`. */
  scope: Scope<AttemptRequest> | undefined;
  private ownDeadline: Deadline | undefined;
  private cancellation: Cancellation | undefined;
  private ownArgs: readonly unknown[] | undefined;
  private onLateOpen: ((attempt: AttemptRecord) => void) | undefined;

  constructor(
    readonly plan: Plan,
    readonly parent: AttemptRecord | undefined,
    readonly previous: AttemptRecord | undefined,
  ) {
    this.number = (previous?.number ?? 0) + 1;
  }

  /** The arguments of a case. A row that we parsed is parsed again when another case or attempt may have changed it. */
  get args(): readonly unknown[] {
    const { kind, args, data, parent } = this.plan.declared;
    if (kind !== 'test' || !data?.freshArgs || !(data.sharesArgs ?? this.number > 1)) return args;
    return (this.ownArgs ??= [...(parent?.args ?? NONE), ...data.freshArgs()]);
  }

  get signal(): AbortSignal {
    const cancellation = (this.cancellation ??= new Cancellation());
    if (this.isOver) cancellation.abort(scopeEnded);
    return cancellation.signal(this.plan.file.realm);
  }

  /** Its time limits. Every attempt at a test has the same one, from which the test's duration is corrected. */
  get deadline(): Deadline {
    return (this.ownDeadline ??= this.previous?.deadline ?? new Deadline());
  }

  /** Rejects with `late()`, and aborts its signal, when `work` has not settled in `ms`. */
  limit<T>(work: Awaitable<T>, ms: number, late: () => Error): Awaitable<T> {
    return this.deadline.limit(work, ms, () => this.timedOut(late()));
  }

  /** Aborts its signal, those of the fixtures that are a test's alone, and those of the set-ups that it waited for. */
  timedOut(error: Error): Error {
    const reason = (): Error => error;
    const isAwaited = ({ isFinished, request, fixture }: Instance<AttemptRequest>): boolean =>
      !isFinished && request.askedBy === this && !fixture.timeout;
    (this.cancellation ??= new Cancellation()).abort(reason);
    for (const { scope } of pathTo<AttemptRecord>(this)) scope?.abort(reason, isAwaited);
    if (this.plan.isLeaf) this.scope?.abort(reason, () => true);
    return error;
  }

  /** Called before anything is closed, since closing may wait for work that only the signal would stop. */
  abortAtEnd(): void {
    (this.cancellation ??= new Cancellation()).abort(scopeEnded);
    this.scope?.abort(scopeEnded, ({ isFinished }) => !isFinished);
  }

  addError(error: unknown): void {
    if (this.isOver) this.lateErrors = [...this.lateErrors, error];
    else this.errors = [...this.errors, error];
  }

  /** `errors` are all of its errors, as they will be shown. */
  end(errors: readonly unknown[]): void {
    this.isOver = true;
    this.cancellation?.abort(scopeEnded);
    this.errors = errors;
    this.lateErrors = NONE;
  }

  openScope(): Scope<AttemptRequest> {
    return (this.scope ??= new Scope(() => this.onLateOpen?.(this)));
  }

  /** Called after its last callback. Whatever it opens from then on must be closed by `onLateOpen`. */
  handleLateOpensWith(onLateOpen: (attempt: AttemptRecord) => void): void {
    this.onLateOpen = onLateOpen;
    // Records are kept until the file ends, and a copy of a large row for each of many cases would fill the memory.
    this.ownArgs = undefined;
  }
}

const latestAttempts = new WeakMap<Plan, AttemptRecord>();

function newAttempt(plan: Plan, parent: AttemptRecord | undefined): AttemptRecord {
  const attempt = new AttemptRecord(plan, parent, latestAttempts.get(plan));
  latestAttempts.set(plan, attempt);
  return attempt;
}

/**
 * The attempt that is due, under way or just over. The first exists as soon as it is asked for, since a condition or
 * source can already open something for it. When a whole block is retried, everything in it gets a new one.
 */
export function currentAttempt(plan: Plan): AttemptRecord {
  const parent = plan.parent && currentAttempt(plan.parent);
  const latest = latestAttempts.get(plan);
  return latest && latest.parent === parent ? latest : newAttempt(plan, parent);
}

/** The attempt to run now: the current one, or the next if that is over. */
export function startAttempt(plan: Plan): AttemptRecord {
  const attempt = currentAttempt(plan);
  return attempt.isOver ? newAttempt(plan, attempt.parent) : attempt;
}

/** Whether neither the plan nor anything since has ruled a test out. */
export function isStillToRun(test: Plan): boolean {
  return !verdictOn(currentAttempt(test));
}
