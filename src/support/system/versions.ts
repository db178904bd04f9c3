import { lazy } from '../loading/lazy';

const valid = lazy((): typeof import('semver').valid => require('semver/functions/valid'));
const validRange = lazy((): typeof import('semver').validRange => require('semver/ranges/valid'));
const fits = lazy((): typeof import('semver').satisfies => require('semver/functions/satisfies'));

export function isVersion(value: unknown): value is string {
  return typeof value === 'string' && valid()(value) !== null;
}

export function isRange(text: string): boolean {
  return text.trim() !== '' && validRange()(text) !== null;
}

/** A nightly build or a beta counts as the release that it leads to, unless the range names one itself. */
export function satisfies(version: string, range: string): boolean {
  if (/\d-\w/.test(range)) return fits()(version, range, { includePrerelease: true });
  return fits()(version.replace(/-.*/, ''), range);
}
