import { untransformed } from '../support/loading/untransformed';

untransformed(() => [require('../jest/config/known-projects'), require('../jest/config/with-jupiter')]);

export { selectsTag } from '../jest/config/known-projects';
export { withJupiter } from '../jest/config/with-jupiter';
export type { JupiterSettings } from '../settings/types';
