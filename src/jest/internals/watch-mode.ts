/*
 * Watch mode starts a run when any JSON file changes, so a JSON report would start one for ever. A preset cannot add to
 * watchPathIgnorePatterns, as it never sees the config that names the report. So the change is taken out of the event
 * that Jest's file map sends to watch mode.
 */
import type { EventEmitter } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unmocked } from '../../support/loading/unmocked';
import { fromRuntime } from './compiler';

interface ChangeEvent {
  readonly eventsQueue: readonly { readonly filePath: string }[];
}

const hidden = new Set<string>();

/** Jest names a changed file by its real path. */
function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

function filterChanges(): void {
  const { prototype } = fromRuntime<{ default: typeof EventEmitter }>('jest-haste-map').default;
  const { emit } = prototype;
  prototype.emit = function (name, ...args: unknown[]): boolean {
    if (name !== 'change') return emit.call(this, name, ...args);
    const event = args[0] as ChangeEvent;
    const eventsQueue = event.eventsQueue.filter(({ filePath }) => !hidden.has(filePath));
    return emit.call(this, name, { ...event, eventsQueue });
  };
}

/** Keeps changes to these files from starting another run. */
export function hideFromWatchMode(paths: readonly string[]): void {
  unmocked(() => {
    if (hidden.size === 0 && paths.length > 0) filterChanges();
    for (const path of paths) hidden.add(path).add(realPath(path));
  });
}
