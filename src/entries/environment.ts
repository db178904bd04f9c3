import { untransformed } from '../support/loading/untransformed';

untransformed(() => require('../jest/file/environment'));

import { type EnvironmentClass, nodeEnvironment, withJupiterEnvironment } from '../jest/file/environment';

/** Jest's node environment, with jest-jupiter. */
export const TestEnvironment: EnvironmentClass = withJupiterEnvironment(nodeEnvironment());
export { withJupiterEnvironment };
export default TestEnvironment;
