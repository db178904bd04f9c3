import { check, checkText } from '../../support/errors/checks';
import { misuse, show } from '../../support/errors/misuse';
import { variableHolding } from '../../support/system/variables';
import { patternFrom } from '../../support/text/regex';
import { isSwitchedOff } from '../../support/text/yes-no';
import type { Annotation, Context } from '../annotations/types';
import { activeRunner } from '../test-file/runner';
import { condition, type ConditionOptions, type Finding, splitOptions } from './condition';

type Matching = [options?: ConditionOptions] | [matches: string | RegExp | undefined, options?: ConditionOptions];

interface Matcher {
  fits(value: string): boolean;
  readonly yes: string;
  readonly no: string;
}

const SWITCHED_ON: Matcher = {
  fits: (value) => !isSwitchedOff(value),
  yes: 'is set',
  no: 'is switched off',
};

function matcherFor(caller: string, matches: unknown): Matcher {
  if (matches === undefined) return SWITCHED_ON;
  const regex = patternFrom(caller, matches);
  const shown = typeof matches === 'string' ? show(matches) : String(regex);
  return { fits: (value) => value.search(regex) >= 0, yes: `matches ${shown}`, no: `does not match ${shown}` };
}

/** A variable may well hold such a word, as `STAGE=CI` does. */
const USUAL_NAME = /^(?!.*\d\d)[A-Z](?:[A-Z\d]{0,11}|[A-Z\d]*(?:_[A-Z\d]+)+)$/;

/** Explains `enabledIfEnv(process.env.NAME)` without printing what it got. */
function valueInPlaceOfName(caller: string, given: string): string | undefined {
  if (USUAL_NAME.test(given)) return undefined;
  const file = activeRunner()?.file;
  const env = file?.env() ?? process.env;
  if (Object.hasOwn(env, given) || file?.settings.properties.has(given)) return undefined;
  const holder = variableHolding(given, env);
  if (holder && !(caller.endsWith('Property') && /^[a-z][a-z.]*$/.test(given)))
    return `${caller} got the value of ${holder}, not a name. Write ${caller.replace('Property', 'Env')}('${holder}').`;
  return given.includes('://')
    ? `${caller} got a URL, not a name. Write the name in quotes, as in ${caller}('DATABASE_URL').`
    : undefined;
}

function onVariable(caller: string, name: string, args: Matching): Annotation {
  const isEnv = caller.endsWith('Env');
  const noun = isEnv ? 'environment variable' : 'property';
  if (name === undefined)
    throw misuse(`${caller}: the name is undefined. Write the name in quotes, as in ${caller}('CI').`);
  checkText(caller, `the name of the ${noun}`, name);
  const slip = valueInPlaceOfName(caller, name);
  if (slip) activeRunner()?.file.warnOfMisuse(slip);
  const [[matches, extra], options] = splitOptions(args);
  check(extra === undefined, caller, '{ reason } last', extra);
  const matcher = matcherFor(caller, matches);
  const look = (context: Context): Finding => {
    const value = isEnv ? context.env[name] : context.property(name);
    // Jest's process.env is a plain object, with a "constructor" and a "toString".
    if (value === undefined || typeof value === 'function')
      return { holds: false, reason: slip ?? `${noun} ${name} is not set` };
    const holds = matcher.fits(String(value));
    return { holds, reason: `${noun} ${name} ${holds ? matcher.yes : matcher.no}` };
  };
  return condition(caller, look, options, slip ? [] : [name]);
}

/**
 * Runs only where an environment variable matches. A string is a regular expression over the whole value, and may
 * start with `(?i)`. With no pattern, the variable must be set, and not be empty, `0`, `false`, `no` or `off`.
 * @example
 * enabledIfEnv('STAGE', 'dev|staging')
 */
export function enabledIfEnv(name: string, ...matching: Matching): Annotation {
  return onVariable('enabledIfEnv', name, matching);
}

/** Skips where an environment variable matches. See `enabledIfEnv`. */
export function disabledIfEnv(name: string, ...matching: Matching): Annotation {
  return onVariable('disabledIfEnv', name, matching);
}

/** Runs only where a property matches, by the rules of `enabledIfEnv`. */
export function enabledIfProperty(name: string, ...matching: Matching): Annotation {
  return onVariable('enabledIfProperty', name, matching);
}

/** Skips where a property matches, by the rules of `enabledIfEnv`. */
export function disabledIfProperty(name: string, ...matching: Matching): Annotation {
  return onVariable('disabledIfProperty', name, matching);
}
