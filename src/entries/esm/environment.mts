export { TestEnvironment, TestEnvironment as default, withJupiterEnvironment } from '../environment.js';
