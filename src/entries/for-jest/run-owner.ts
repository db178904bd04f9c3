import { untransformed } from '../../support/loading/untransformed';

untransformed(() => require('../../jest/run/owner/runner'));

import { JestRunner } from '../../jest/internals/jest-runner';
import { owningTheRun } from '../../jest/run/owner/runner';

export = owningTheRun(JestRunner);
