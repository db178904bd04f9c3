// Tools such as Stryker look for "jest-circus" in the path of the testRunner, so it is in this file's name.
import { untransformed } from '../support/loading/untransformed';

untransformed(() => require('../jest/file/test-runner'));

import { runFile } from '../jest/file/test-runner';

export = runFile;
