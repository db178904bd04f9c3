import type { AnyFunction } from '../../../api/test-file/runner';
import { withLength } from '../../../support/system/with-length';
import type { CircusTest } from '../../internals/circus/shapes';
import { setCall } from '../../internals/circus/tests';

/**
 * Jest's `.each` hides a row inside a closure, which takes no further arguments. Giving it `fn` in place of the user's
 * function gets the row out and injected values in, and still calls through whatever else has wrapped it.
 */
export class EachRows {
  readonly fn: AnyFunction = (...row) => this.onCall(row);
  private onCall: (row: unknown[]) => unknown = () => undefined;

  constructor(private readonly body: AnyFunction) {}

  /** Returns the row of a test that `.each` has just declared, and makes its function take any arguments. */
  extractFrom(test: CircusTest): readonly unknown[] {
    const { fn: viaJest } = test;
    let found: readonly unknown[] = [];
    this.onCall = (row): unknown => (found = row);
    try {
      viaJest();
    } catch {
      // The table is bad, and this is the test that Jest made to say so.
      return found;
    }
    setCall(test, {
      fn: withLength((...args) => {
        this.onCall = (): unknown => this.body(...args);
        return viaJest();
      }, this.body.length),
    });
    return found;
  }
}
