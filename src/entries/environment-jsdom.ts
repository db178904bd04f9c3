import { untransformed } from '../support/loading/untransformed';

untransformed(() => require('../jest/file/environment'));

import { type EnvironmentClass, jsdomEnvironment, withJupiterEnvironment } from '../jest/file/environment';

/** Jest's jsdom environment, with jest-jupiter. */
export const TestEnvironment: EnvironmentClass = withJupiterEnvironment(jsdomEnvironment());
export { withJupiterEnvironment };
export default TestEnvironment;
