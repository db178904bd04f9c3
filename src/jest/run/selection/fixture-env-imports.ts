/*
 * Tells Jest's file map that a test file depends on the modules that `fixtureEnv` names for it. That map is built before
 * any other code of ours sees a config, and partly in other processes. So the config is read again, into a variable.
 */
import type { Config } from '@jest/types';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fixtureEnvFor, tagsOfFile } from '../../../settings/tags/of-file';
import type { Settings } from '../../../settings/types';
import { FIXTURE_ENV_VARIABLE } from '../../../settings/variables';
import { unlessItThrows } from '../../../support/errors/checks';
import { projectPath, requestsFromRoot, splitReference } from '../../../support/text/paths';
import { readConfigsWith } from '../../internals/read-configs';
import { settingsIfValid } from '../run-files';
import { testFileMatcher } from '../test-files';
import { restoreSettings } from './replaced-settings';

/** What has to be known of a project, as JSON. */
interface ProjectWithEnv extends Pick<Settings, 'fixtureEnv'> {
  readonly config: Pick<Config.ProjectConfig, 'rootDir' | 'testMatch' | 'testRegex' | 'testPathIgnorePatterns'>;
  readonly fileTags: readonly (readonly [string, readonly string[]])[];
}

function projectWithEnv(config: Config.ProjectConfig): ProjectWithEnv | undefined {
  const { rootDir, testMatch, testRegex, testPathIgnorePatterns } = config;
  const settings = settingsIfValid(config, rootDir);
  if (!settings?.fixtureEnv.length) return undefined;
  return {
    config: { rootDir, testMatch, testRegex: testRegex.map((each) => new RegExp(each).source), testPathIgnorePatterns },
    fileTags: [...settings.fileTags],
    fixtureEnv: settings.fixtureEnv,
  };
}

/** Call it in Jest's main process, before the map is built. A file that then goes untracked says so as it runs. */
export async function shareFixtureEnv(): Promise<void> {
  const { configs = [] } = (await readConfigsWith({}).catch(() => undefined)) ?? {};
  await restoreSettings(configs);
  const projects = configs.flatMap((config) => projectWithEnv(config) ?? []);
  if (projects.length > 0) process.env[FIXTURE_ENV_VARIABLE] = JSON.stringify(projects);
}

/** The modules that a file should seem to import. `shared` is the value of the variable. */
export function fixtureEnvImports(shared: string, path: string, source: string): string[] {
  return (JSON.parse(shared) as ProjectWithEnv[]).flatMap(({ config, fileTags, fixtureEnv }) => {
    const { rootDir } = config;
    if (!testFileMatcher({ config })(path)) return [];
    const settings = { tags: undefined, knownTags: undefined, fileTags: new Map(fileTags) };
    const tags = unlessItThrows(() => tagsOfFile({ path, rootDir, source }, settings, () => undefined)) ?? [];
    // Relative, since moduleNameMapper may apply only to such requests.
    const fromFile = (request: string): string =>
      request.startsWith('.') || isAbsolute(request)
        ? `./${projectPath(dirname(path), resolve(rootDir, request))}`
        : request;
    return fixtureEnvFor(tags, { fixtureEnv }).flatMap(({ reference }) =>
      requestsFromRoot(splitReference(reference)[0]).map(fromFile),
    );
  });
}
