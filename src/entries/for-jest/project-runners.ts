import { ProjectRunners } from '../../jest/run/owner/project-runners';

export = ProjectRunners;
