/* Jest does not tell a config file where it is, yet that is where its relative paths start. */
import { statSync } from 'node:fs';
import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { callSites, fileOfSite } from '../../support/errors/call-sites';
import { OWN_FOLDER } from '../../support/loading/unmocked';

const JESTS_LOADER = /[\\/]node_modules[\\/]jest-(?:config|util)[\\/]/;

/** The file or folder that `--config` names. */
function configArgument(): string | undefined {
  const { argv } = process;
  const at = argv.findIndex((word) => /^(?:-c|--config)(?:=|$)/.test(word));
  const value = at < 0 ? undefined : (argv[at]?.split(/=(.*)/s)[1] ?? argv[at + 1]);
  return value && !value.trimStart().startsWith('{') ? resolve(value) : undefined;
}

function folderOf(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : dirname(path);
}

/** The user's files on the way from Jest's loader to here, outermost first. */
function callers(): string[] {
  const files = callSites().map(fileOfSite);
  const end = files.findIndex((file) => JESTS_LOADER.test(file));
  return files
    .slice(0, end < 0 ? undefined : end)
    .filter((file) => isAbsolute(file) && !file.startsWith(OWN_FOLDER) && !/[\\/]node_modules[\\/]/.test(file))
    .reverse();
}

/** The file that Jest is loading as a config, as far as the stack shows it. Call it before anything is awaited. */
export function configFile(): string | undefined {
  return callers()[0];
}

/** Where the config that is being loaded may be, the likeliest first. Call it before anything is awaited. */
export function configFolders(): string[] {
  const [given, files] = [configArgument(), callers()];
  const isConfig = (file: string): boolean => file === given || /^jest\.config\.[cm]?[jt]s$/.test(basename(file));
  const likeliest = [...files.slice(0, 1).filter(isConfig), ...(given ? [given] : []), ...files];
  return [...new Set([...likeliest.map(folderOf), process.cwd()])];
}
