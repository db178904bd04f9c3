/*
 * Jest shares Node's own modules with the sandbox, so a test that spies on `fs`, fakes `timers` or uses mock-fs reaches
 * us and Node's loader too. This module is loaded before any test, and keeps the way back to the originals.
 */
import childProcess from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import timers from 'node:timers';
import url from 'node:url';
import util from 'node:util';
import { dirname, sep } from 'node:path';

export const { clearTimeout, setImmediate, setTimeout } = timers;
export const { spawn } = childProcess;

/** A test that runs in band can move the whole process with `process.chdir`. */
export const STARTING_FOLDER: string = process.cwd();

type Member = readonly [holder: object, name: string, value: unknown];

/** Getters are left alone, since some of them load a module or print a warning. */
const ORIGINALS: readonly Member[] = [fs, net, os, path, url, util].flatMap((holder) =>
  Object.entries(Object.getOwnPropertyDescriptors(holder))
    .filter(([, { value }]) => typeof value === 'function')
    .map(([name, { value }]): Member => [holder, name, value]),
);

/** mock-fs works beneath `fs`: Node's binding hands every call to whatever this member holds. */
function mockFileSystem(): Member[] {
  // Asking for the binding is deprecated, so it is done only when our own files have vanished.
  if (fs.existsSync(__filename)) return [];
  const binding = (process as unknown as { binding(name: string): object }).binding('fs');
  return [[binding, '_mockedBinding', undefined]];
}

function withMembers<T>(members: readonly Member[], work: () => T): T {
  const replaced = members.filter(([holder, name, value]) => Reflect.get(holder, name) !== value);
  const mocks = replaced.map(([holder, name]): Member => [holder, name, Reflect.get(holder, name)]);
  for (const [holder, name, value] of replaced) Reflect.set(holder, name, value);
  try {
    return work();
  } finally {
    for (const [holder, name, mock] of mocks) Reflect.set(holder, name, mock);
  }
}

/** Does synchronous work with Node's modules as they were before any test. Never call the user's code in it. */
export function unmocked<T>(work: () => T): T {
  return withMembers(ORIGINALS, () => withMembers(mockFileSystem(), work));
}

/** Does work on the files of mock-fs, if a test has put those in place of the disk. */
export function inMockFileSystem(work: () => void): void {
  withMembers(ORIGINALS, () => mockFileSystem().length > 0 && work());
}

/** The folder of this package's compiled code, with a separator at its end. */
export const OWN_FOLDER: string = dirname(dirname(__dirname)) + sep;
