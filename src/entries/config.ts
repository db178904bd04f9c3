export { selectsTag } from '../jest/config/known-projects';
export { withJupiter } from '../jest/config/with-jupiter';
export type { JupiterSettings } from '../settings/types';
