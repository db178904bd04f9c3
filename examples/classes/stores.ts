import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Store {
  read(key: string): string | undefined;
  write(key: string, value: string): void;
}

export function memoryStore(): Store {
  const values = new Map<string, string>();
  return { read: (key) => values.get(key), write: (key, value) => void values.set(key, value) };
}

export function folderStore(folder: string): Store {
  const path = (key: string): string => join(folder, encodeURIComponent(key));
  return {
    read: (key) => (existsSync(path(key)) ? readFileSync(path(key), 'utf8') : undefined),
    write: (key, value) => writeFileSync(path(key), value),
  };
}
