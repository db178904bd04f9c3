export { evaluate } from '../tools/testkit/evaluate';
export { runSuite } from '../tools/testkit/run-suite';
