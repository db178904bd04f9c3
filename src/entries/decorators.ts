/* Like main.ts, this hands over what was loaded outside the sandbox, and so spells out its symbol. */
import type { Bridge } from '../api/test-file/runner';

const bridge = (globalThis as Record<symbol, unknown>)[Symbol.for('jest-jupiter.bridge')] as Bridge | undefined;
if (bridge) module.exports = bridge.decorators();
// This form also tells ES module importers which names there are.
else module.exports = require('../api/classes/decorators');
