import { accessSync, constants, lstatSync, statSync } from 'node:fs';
import { basename, delimiter, extname, resolve } from 'node:path';
import { unlessItThrows } from '../errors/checks';

type Variables = Readonly<Record<string, string | undefined>>;

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function isFile(path: string): boolean {
  // An alias from the Microsoft Store, such as winget.exe, can be run but not followed.
  const stats = unlessItThrows(() => statSync(path)) ?? unlessItThrows(() => lstatSync(path));
  return stats !== undefined && !stats.isDirectory();
}

/** As cmd.exe looks: in the working folder first, and only for the endings in PATHEXT. */
function findOnWindowsPath(command: string, env: Variables): string | undefined {
  const variable = (name: string): string | undefined =>
    Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1];
  const endings = (variable('PATHEXT') || '.COM;.EXE;.BAT;.CMD')
    .toUpperCase()
    .split(';')
    .map((each) => each.trim())
    .filter(Boolean);
  const names = endings.includes(extname(command).toUpperCase())
    ? [command]
    : endings.map((ending) => command + ending);
  const here = variable('NODEFAULTCURRENTDIRECTORYINEXEPATH') === undefined ? ['.'] : [];
  const folders = [...here, ...(variable('PATH') ?? '').replaceAll('"', '').split(delimiter).filter(Boolean)];
  return (basename(command) === command ? folders : [''])
    .flatMap((folder) => names.map((name) => resolve(folder, name)))
    .find(isFile);
}

/** Where a shell with these variables would find the program. */
export function findOnPath(command: string, env: Variables): string | undefined {
  if (process.platform === 'win32') return findOnWindowsPath(command, env);
  const folders = basename(command) === command ? (env['PATH'] ?? '').split(delimiter).filter(Boolean) : [''];
  return folders.map((folder) => resolve(folder, command)).find(isExecutable);
}
