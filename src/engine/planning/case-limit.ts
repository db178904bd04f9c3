import type { Settings } from '../../settings/types';
import { stopError } from '../../support/errors/misuse';

/** Jest needs about 8 KB for each test until its file has ended, so more than this would exhaust the usual heap. */
const MOST_CASES_IN_A_FILE = 500_000;

/** Counts the tests that a file's sources make, since nested sources multiply far past what `maxCases` allows each. */
export class CaseCount {
  private readonly limit: number;
  private count = 0;

  constructor({ maxCases }: Settings) {
    this.limit = Math.max(MOST_CASES_IN_A_FILE, maxCases);
  }

  get total(): number {
    return this.count;
  }

  /** `name` is the test or block that makes them. */
  add(cases: number, name: string): void {
    this.check(cases, name);
    this.count += cases;
  }

  /** Throws if the file has no room for this many more. */
  check(cases: number, name: string): void {
    if (this.count + cases <= this.limit) return;
    throw stopError(
      `"${name}" takes this file past the limit of ${this.limit} cases, so none of its tests has run. ` +
        'Use fewer rows, split the file, or set maxCases above that limit.',
    );
  }
}
