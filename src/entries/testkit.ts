export { evaluate } from '../testkit/evaluate';
export { runSuite } from '../testkit/run-suite';
