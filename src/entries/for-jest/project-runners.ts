import { untransformed } from '../../support/loading/untransformed';

untransformed(() => require('../../jest/run/owner/project-runners'));

import { ProjectRunners } from '../../jest/run/owner/project-runners';

export = ProjectRunners;
