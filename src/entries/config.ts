export { selectsTag } from '../config/known-projects';
export { withJupiter } from '../config/with-jupiter';
export type { JupiterSettings } from '../settings/types';
