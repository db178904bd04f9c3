export { selectsTag, withJupiter, type JupiterSettings } from '../config.js';
