export { evaluate, runSuite } from '../testkit.js';
