/*
 * In band, Jest's default reporter shows only "RUNS" and the file's name while a file runs. Yet on a terminal it clears
 * and draws that same line again after every test, which takes as long as a quick test does.
 */

interface DefaultReporter {
  readonly _status?: { readonly _showStatus?: boolean; _callback?: unknown };
  onTestCaseResult(...args: unknown[]): unknown;
}

const REPORTERS_ENTRY = /[\\/]@jest[\\/]reporters[\\/]build[\\/]index\.js$/;
const changed = new WeakSet<DefaultReporter>();

/** The reporter still gets each result. If its private fields are not as expected, nothing changes. */
export function skipNeedlessRedraws(): void {
  const path = Object.keys(require.cache).find((each) => REPORTERS_ENTRY.test(each));
  const reporters = (path && require.cache[path]?.exports) as
    { DefaultReporter?: { prototype: DefaultReporter } } | undefined;
  const prototype = reporters?.DefaultReporter?.prototype;
  if (!prototype || changed.has(prototype)) return;
  changed.add(prototype);
  const { onTestCaseResult } = prototype;
  prototype.onTestCaseResult = function (...args): unknown {
    const status = this._status;
    if (status?._showStatus !== false) return onTestCaseResult.apply(this, args);
    const redraw = status._callback;
    status._callback = undefined;
    try {
      return onTestCaseResult.apply(this, args);
    } finally {
      status._callback = redraw;
    }
  };
}
