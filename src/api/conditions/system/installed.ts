import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join } from 'node:path';
import { andThen, type Awaitable } from '../../../support/async/awaitable';
import { check, checkText, unlessItThrows } from '../../../support/errors/checks';
import { readManifest } from '../../../support/loading/files';
import { unmocked } from '../../../support/loading/unmocked';
import { isRange, isVersion, satisfies } from '../../../support/system/versions';
import type { Annotation, Context } from '../../annotations/types';
import { type Check, condition, type ConditionOptions, type Finding, hostFinding, shareProbe } from '../condition';

/** A package's name, a path inside it, and a range. */
const WITH_RANGE = /^(((?:@[^/@]+\/)?[^./\\@][^/\\@]*)(?:\/[^@]*[^/@])?)@(.*)$/s;

function resolved(request: string, from: string): string | undefined {
  return unlessItThrows(() => createRequire(from).resolve(request));
}

/** For a package of types, programs or ES modules alone, which has nothing for `require` to resolve. */
function manifestInFolders(name: string, from: string): string | undefined {
  const folders = createRequire(from).resolve.paths(name) ?? [];
  return folders.map((folder) => join(folder, name, 'package.json')).find(existsSync);
}

/** For a package whose `exports` hide its manifest, where there is no node_modules to look in. */
function manifestAbove(path: string | undefined, name: string): string | undefined {
  if (path === undefined || !isAbsolute(path) || dirname(path) === path) return undefined;
  const manifest = join(dirname(path), 'package.json');
  return readManifest(manifest)?.name === name ? manifest : manifestAbove(dirname(path), name);
}

function versionOf(name: string, request: string, from: string): unknown {
  const versionIn = (manifest: string | undefined): unknown => manifest && readManifest(manifest)?.version;
  // A wildcard in `exports` may lead the first to a manifest that only gives a folder's module type.
  return (
    versionIn(resolved(`${name}/package.json`, from)) ??
    versionIn(manifestInFolders(name, from)) ??
    versionIn(manifestAbove(resolved(request, from), name))
  );
}

function askFrom<T>(context: Context, question: string, ask: (from: string) => T): Awaitable<T> {
  return shareProbe(context, `${question} ${unmocked(() => dirname(context.filePath))}`, () => ask(context.filePath));
}

function isInstalled(request: string): Check {
  const resolves = (from: string): boolean => !!(resolved(request, from) ?? manifestInFolders(request, from));
  return (context) =>
    andThen(askFrom(context, `package ${request}`, resolves), (holds) => ({
      holds,
      reason: `the package ${request} is ${holds ? '' : 'not '}installed`,
    }));
}

function fitsRange(request: string, name: string, range: string): Check {
  const finding = (version: unknown): Finding => {
    if (!isVersion(version)) throw new Error(`${name} has no version in a package.json. Leave out "@${range}".`);
    return hostFinding(satisfies(version, range), `${name} ${range}`, version);
  };
  const version = (context: Context): unknown =>
    askFrom(context, `version ${name}`, (from) => versionOf(name, request, from));
  return (context) =>
    andThen(isInstalled(request)(context), ({ holds }) =>
      holds ? finding(version(context)) : { holds, reason: `needs ${request} ${range}; it is not installed` },
    );
}

function onPackage(caller: string, spec: string, options: ConditionOptions | undefined): Annotation {
  checkText(caller, 'the name of a package', spec);
  const [, request, name, range] = WITH_RANGE.exec(spec) ?? [];
  const isName = isAbsolute(spec) || spec.startsWith('.') || !/[\s<>=^]/.test(request ?? spec);
  check(isName, caller, "a package's name, with @ before any range, as in 'react@>=18'", spec);
  if (request === undefined || name === undefined || range === undefined)
    return condition(caller, isInstalled(spec), options, [spec]);
  check(isRange(range), caller, `a range after "${request}@", such as ">=18" or "^2.1"`, range);
  return condition(caller, fitsRange(request, name, range.trim()), options, [request, spec]);
}

/**
 * Runs only where a package resolves from the test file, in a version that fits the range if there is one. The package
 * is not loaded.
 * @example
 * enabledIfInstalled('react@>=18')
 */
export function enabledIfInstalled(name: string, options?: ConditionOptions): Annotation {
  return onPackage('enabledIfInstalled', name, options);
}

/** Skips where a package resolves from the test file, in a version that fits the range if there is one. */
export function disabledIfInstalled(name: string, options?: ConditionOptions): Annotation {
  return onPackage('disabledIfInstalled', name, options);
}
