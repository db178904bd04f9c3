import type { Config } from '@jest/types';
import { projectPath } from '../../support/text/paths';
import { tracksData } from './own-extractor';

/** In a run that goes by changed files, says why a change to this data file or module would not select its tests. */
export function whyUntracked(
  path: string,
  run: Config.GlobalConfig,
  project: Config.ProjectConfig,
): string | undefined {
  if (!run.onlyChanged && !run.findRelatedTests && !run.watchAll) return undefined;
  const name = projectPath(project.rootDir, path);
  const extension = /\.([^./]+)$/.exec(name)?.[1];
  if (extension && !project.moduleFileExtensions.includes(extension))
    return `Jest does not see changes to ${name}. Add "${extension}" to moduleFileExtensions.`;
  if (run.watchAll || tracksData(project.dependencyExtractor)) return undefined;
  return `a change to ${name} selects no test. Use withJupiter, which adds to a dependencyExtractor of your own.`;
}
