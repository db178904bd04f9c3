import type { CircusBlock, CircusState } from './shapes';

/** Where `jest.setTimeout` leaves its value. */
const TEST_TIMEOUT = Symbol.for('TEST_TIMEOUT_SYMBOL');

interface Circus {
  readonly state: CircusState;
  readonly sandbox: Record<string | symbol, unknown>;
}

/** At `run_start`, empties a block and lets `declare` fill it as if the file were still loading. */
export function declareLate({ state, sandbox }: Circus, block: CircusBlock, declare: () => void): void {
  const { currentDescribeBlock, hasStarted } = state;
  Object.assign(block, { children: [], tests: [] });
  Object.assign(state, { currentDescribeBlock: block, hasStarted: false });
  try {
    declare();
  } finally {
    Object.assign(state, { currentDescribeBlock, hasStarted });
  }
  // Circus has read this already.
  state.testTimeout = (sandbox[TEST_TIMEOUT] as number | undefined) || state.testTimeout;
}
