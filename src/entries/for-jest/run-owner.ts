import { JestRunner, owningTheRun } from '../../jest/run/owner/runner';

export = owningTheRun(JestRunner);
