import type { Config } from '@jest/types';
import type { Destination } from '../../reports/files/destination';
import { REPORT_KINDS, type ReportPaths } from '../../settings/report-paths';
import { PLAN_VARIABLE } from '../../settings/variables';
import { lazy } from '../../support/loading/lazy';

const store = lazy((): typeof import('../../reports/files/store') => require('../../reports/files/store'));
const watchMode = lazy((): typeof import('./watch-mode') => require('./watch-mode'));

/** Stops the run unless every report can be written, and keeps the reports from starting a run in watch mode. */
export function prepareReports(destinations: readonly Destination[], runRoot: string, jestsOutput?: string): void {
  const paths = destinations.map(({ path }) => path);
  store().checkDestinations(destinations, jestsOutput);
  watchMode().hideFromWatchMode(paths, runRoot);
  store().markIncomplete(destinations);
}

let startingProjects: readonly Config.ProjectConfig[] | undefined;

/** Jest tells a reporter of a project only as one of its files starts, so our sequencer passes them on. */
export function setStartingProjects(projects: readonly Config.ProjectConfig[]): void {
  startingProjects = projects;
}

/** `undefined` under another sequencer. */
export function takeStartingProjects(): readonly Config.ProjectConfig[] | undefined {
  const projects = startingProjects;
  startingProjects = undefined;
  return projects;
}

/** Whether Jest was asked for a list, which leaves every report as it is. Jest 29 gives a sequencer no config. */
export function runsNoTest(globalConfig: Config.GlobalConfig | undefined): boolean {
  if (process.env[PLAN_VARIABLE] !== undefined) return true;
  if (!globalConfig) return process.argv.some((word) => /^--list-?tests(?:=true)?$/i.test(word));
  return globalConfig.listTests || (globalConfig as { collectTests?: boolean }).collectTests === true;
}

/** Each report that these settings name, once. */
export function destinationsOf(all: readonly ReportPaths[]): Destination[] {
  return REPORT_KINDS.flatMap((kind) =>
    [...new Set(all.flatMap((paths) => paths[kind] ?? []))].map((path) => ({ kind, path })),
  );
}
