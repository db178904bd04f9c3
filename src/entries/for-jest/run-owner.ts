import { untransformed } from '../../support/loading/untransformed';

untransformed(() => require('../../jest/run/owner/runner'));

import { JestRunner, owningTheRun } from '../../jest/run/owner/runner';

export = owningTheRun(JestRunner);
