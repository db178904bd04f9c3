import type { Fixture } from '../../api/annotations/types';
import { SCOPES } from '../../api/fixtures/fixture';
import type { FixtureTime } from '../../api/fixtures/fixture-time';
import { IF_THENABLE } from '../../api/fixtures/setup-value';
import { Cancellation } from '../../support/async/cancellation';
import { Clock, realTime } from '../../support/async/clock';
import { withinTime } from '../../support/async/time-limit';
import { misuse } from '../../support/errors/misuse';

export function checkScopes(user: Fixture, wanted: Fixture): void {
  if (SCOPES.indexOf(user.scope) <= SCOPES.indexOf(wanted.scope)) return;
  throw misuse(
    `The fixture "${user.name}" (scope ${user.scope}) cannot use "${wanted.name}" (scope ${wanted.scope}), ` +
      'which closes sooner. Give them the same scope.',
  );
}

/** `what` is the set-up or the closing of a fixture that has a limit of its own. */
export function fixtureTimedOut(what: string, ms: number, ...more: string[]): Error {
  return new Error(
    [`${what} timed out after ${ms} ms. Check that it settles, or raise the fixture's timeout.`, ...more].join(' '),
  );
}

/** One call of a fixture's `setup`, in any scope. `askedBy` tells which attempt first asked for the value. */
export class SetUp<Asker = unknown> {
  readonly clock = new Clock();
  readonly cancellation = new Cancellation();
  /** Settles when `setup` does, which can be long after its time limit. */
  work: Promise<unknown> = Promise.resolve();
  /** Like `work`, but rejects at the fixture's own limit. */
  value: Promise<unknown> = this.work;
  isFinished = false;
  hasFailed = false;
  private readonly used = new Set<SetUp>();
  /** Stands still while it waits for any other fixture. */
  private readonly ownWork = new Clock();

  constructor(
    readonly fixture: Fixture,
    readonly askedBy: Asker,
  ) {}

  /** `noteTime` is called as `value` settles, before anything that waits for it goes on. */
  start(setUp: () => Promise<unknown>, noteTime: (time: FixtureTime) => void): void {
    const { name, scope, timeout } = this.fixture;
    const startedAt = realTime();
    const late = (): Error => {
      const error = fixtureTimedOut(`The setup of the fixture "${name}"`, timeout as number, IF_THENABLE);
      this.cancellation.abort(() => error);
      return error;
    };
    const finish = (): void => void (this.isFinished = true);
    this.work = setUp();
    this.work.then(finish, finish);
    this.value = timeout
      ? Promise.resolve(withinTime(this.work, timeout, late, () => this.clock.stoppedTime))
      : this.work;
    this.value.catch(() => (this.hasFailed = true));
    const measure = (): void =>
      noteTime({ name, scope, setUps: 1, duration: realTime() - startedAt - this.ownWork.stoppedTime });
    this.value.then(measure, measure);
  }

  /** Leaves the wait for another fixture out of this one's time, so that only the slow one looks slow. */
  waitFor<Value>(other: Promise<Value>): Promise<Value> {
    return this.ownWork.stoppedFor(other);
  }

  /** Call it before waiting for `wanted`. Two tests may have started the two ends of a cycle, so no call chain shows it. */
  noteUseOf(wanted: SetUp): void {
    const wayBack = wanted.wayTo(this);
    if (!wayBack) return void this.used.add(wanted);
    const cycle = [...wayBack, wanted].map(({ fixture }) => fixture.name).join(' → ');
    throw misuse(`These fixtures use each other in a cycle: ${cycle}. Move what they share into a third one.`);
  }

  /** The value, for one whose limits go by `clock`. The time of a fixture with its own limit is nobody else's. */
  valueFor(clock: Clock): Promise<unknown> {
    if (this.isFinished) return this.value;
    return this.fixture.timeout ? clock.stoppedFor(this.value) : clock.following(this.clock, this.value);
  }

  private wayTo(target: SetUp): SetUp[] | undefined {
    if (this === target) return [this];
    for (const next of this.isFinished ? [] : this.used) {
      const rest = next.wayTo(target);
      if (rest) return [this, ...rest];
    }
    return undefined;
  }
}
