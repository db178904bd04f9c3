import { findPackage } from '../jest/config/find-package';
import { type EnvironmentClass, withJupiterEnvironment } from '../jest/file/environment';
import { stopError } from '../support/errors/stop';

const jsdom = findPackage('jest-environment-jsdom');
if (!jsdom) throw stopError('this environment needs jsdom. Run "npm install --save-dev jest-environment-jsdom".');

/** Jest's jsdom environment, with jest-jupiter. */
export const TestEnvironment: EnvironmentClass = withJupiterEnvironment(
  (require(jsdom.resolve()) as { TestEnvironment: EnvironmentClass }).TestEnvironment,
);
export { withJupiterEnvironment };
export default TestEnvironment;
