import { chmodSync, lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { unlessItThrows } from '../errors/checks';
import { STARTING_FOLDER, unmocked } from '../loading/unmocked';

interface TempFolder {
  readonly path: string;
  /** If the process has moved into the folder, moves it back. Windows cannot remove a working folder. */
  leave(): void;
}

/** Only the native call expands Windows's short names, such as RUNNER~1. Some RAM disks do not support it. */
function longName(path: string): string {
  return unlessItThrows(() => realpathSync.native(path)) ?? realpathSync(path);
}

/** Nothing, when the working folder has been removed. */
function workingFolder(): string | undefined {
  return unlessItThrows(() => unmocked(() => longName(process.cwd())));
}

export function makeTempFolder(prefix: string): TempFolder {
  const path = unmocked(() => mkdtempSync(join(longName(tmpdir()), prefix)));
  const before = workingFolder() ?? STARTING_FOLDER;
  const leave = (): void => {
    if (`${workingFolder() ?? path}${sep}`.startsWith(path + sep)) process.chdir(before);
  };
  return { path, leave };
}

/** Uses lstat, so a link is never followed out of the folder. */
function unlockFolders(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of readdirSync(path)) unlockFolders(join(path, name));
}

function remove(path: string): void {
  const options = { recursive: true, force: true, maxRetries: 3 };
  try {
    rmSync(path, options);
  } catch {
    unlockFolders(path);
    rmSync(path, options);
  }
}

export function removeTempFolder(path: string): void {
  try {
    unmocked(() => remove(path));
  } catch (error) {
    throw new Error(
      `The temporary folder ${path} cannot be removed (${(error as NodeJS.ErrnoException).code}). ` +
        'Before the test ends, close the files that are open in it and stop the processes that run in it.',
    );
  }
}
