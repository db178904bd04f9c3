import { randomUUID } from 'node:crypto';
import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';

/** Hands a document over piece by piece, since a whole one can be longer than a string may be. */
export type Content = (write: (piece: string) => void) => void;

const CHARACTERS_PER_WRITE = 2 ** 20;
/** The file is open in a Windows program or is a mount of its own, or its folder is closed to us. */
const CANNOT_REPLACE = ['EPERM', 'EBUSY', 'EACCES'];

function writeTo(descriptor: number, content: Content): void {
  let waiting = '';
  const flush = (): void => {
    writeFileSync(descriptor, waiting);
    waiting = '';
  };
  try {
    content((piece) => {
      if (waiting.length + piece.length > CHARACTERS_PER_WRITE) flush();
      waiting += piece;
    });
    flush();
  } finally {
    closeSync(descriptor);
  }
}

function replace(path: string, content: Content): void {
  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(draft, 'wx');
  try {
    writeTo(descriptor, content);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A reader sees the old file or the whole new one, unless the old one cannot be replaced and must be written over. */
export function writeWhole(path: string, content: Content): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return replace(path, content);
  try {
    // A link stays a link, and a device or pipe stays what it is.
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) return replace(realpathSync(path), content);
  } catch (error) {
    if (!CANNOT_REPLACE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
  return writeTo(openSync(path, 'w'), content);
}
