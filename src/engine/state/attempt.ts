import type { Plan } from './plan';
import type { Verdict } from './verdict';

/** What the user's code has given to `context.report` and `context.attach`. */
export interface Published {
  readonly entries: readonly { key: string; value: string }[];
  readonly attachments: readonly { name: string; base64: string }[];
}

/** Step 3: what happened in one try at a test, or in one pass through a block or file. */
export interface Attempt {
  readonly plan: Plan;
  /** 1 for the first try, 2 for the first retry. */
  readonly number: number;
  /** The attempt at the enclosing block that this one is part of. */
  readonly parent: Attempt | undefined;
  readonly previous: Attempt | undefined;
  /** Why it did not start, although the plan said that it would: a dependency failed, say, or a `beforeAll` aborted. */
  readonly runTimeVerdict: Verdict | undefined;
  /** Whether it has run to its end. One that never started has not. */
  readonly isOver: boolean;
  /** What it threw, failed assumptions included. */
  readonly errors: readonly unknown[];
  /** What work that it started threw after its end. */
  readonly lateErrors: readonly unknown[];
  /** The last assumption that failed in it, even if something then caught the error. */
  readonly failedAssumption: Error | undefined;
  /** Set when an error was swallowed or expected, or `assumingThat` left a part of the test out. */
  readonly mayHaveMissedSnapshots: boolean;
  /** Milliseconds spent waiting for locks before it started. */
  readonly lockWait: number | undefined;
  /** From `xray` and `meta`. */
  readonly properties: Readonly<Record<string, string>> | undefined;
  readonly published: Published | undefined;
}

function outermostRunTimeVerdict(attempt: Attempt | undefined): Verdict | undefined {
  return attempt && (outermostRunTimeVerdict(attempt.parent) ?? attempt.runTimeVerdict);
}

/** Why an attempt must not start: the plan's verdict, or else one that was reached for it or its block as tests ran. */
export function verdictOn(attempt: Attempt): Verdict | undefined {
  return attempt.plan.verdict ?? outermostRunTimeVerdict(attempt);
}

/** The earlier attempts at the same test or block, oldest first. */
export function attemptsBefore<Each extends { readonly previous: Each | undefined }>(attempt: Each): Each[] {
  const earlier: Each[] = [];
  for (let each = attempt.previous; each; each = each.previous) earlier.push(each);
  return earlier.reverse();
}
