import { type EnvironmentClass, withJupiterEnvironment } from '../jest/file/environment';
import { runningJest } from '../jest/running-jest';

const node = runningJest(process.cwd()).fromConfig('jest-environment-node') as { TestEnvironment: EnvironmentClass };

/** Jest's node environment, with jest-jupiter. */
export const TestEnvironment: EnvironmentClass = withJupiterEnvironment(node.TestEnvironment);
export { withJupiterEnvironment };
export default TestEnvironment;
