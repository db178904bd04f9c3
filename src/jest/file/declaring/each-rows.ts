import type { AnyFunction } from '../../../api/test-file/runner';
import type { TreeNode } from '../../../engine/state/plan';
import type { CircusTest } from '../circus/shapes';

export function withLength(fn: AnyFunction, length: number): AnyFunction {
  return Object.defineProperty(fn, 'length', { value: length });
}

/**
 * Jest's `.each` hides a row inside a closure, which takes no further arguments. Giving it this relay in place of the
 * user's function gets the row out and injected values in, and still calls through whatever else has wrapped it.
 */
export class EachRelay {
  readonly fn: AnyFunction = (...row) => this.next(row);
  private next: (row: unknown[]) => unknown = () => undefined;

  constructor(private readonly body: AnyFunction) {}

  connect(test: CircusTest, node: TreeNode): void {
    const { fn: viaJest } = test;
    this.next = (row): unknown => (node.args = row);
    try {
      viaJest();
    } catch {
      // The table is bad, and this is the test that Jest made to say so.
      return;
    }
    test.fn = withLength((...args) => {
      this.next = (): unknown => this.body(...args);
      return viaJest();
    }, this.body.length);
  }
}
