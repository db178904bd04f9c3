/* Settings that are written where we do not look for them would do nothing in silence. */
import { isRecord } from '../support/errors/checks';
import { isSlipFor } from '../support/errors/suggest';
import { SETTING_NAMES } from './validate';

type Holder = Readonly<Record<string, unknown>> | undefined;

const PLACE = 'testEnvironmentOptions: { jupiter: { … } }';
/** Another environment may have an option of such a name, as jsdom has `html`. */
const COMMON_WORDS = ['html', 'json', 'xml', 'strict', 'properties', 'tags', 'profiles'];

function isOurKey(key: string): boolean {
  const bare = key.replace(/^jest[-_]?|[-_]?(?:options|settings|config)$/gi, '');
  return bare === 'jupiter' || isSlipFor(bare, 'jupiter');
}

function holdsSettings(value: unknown): boolean {
  return isRecord(value) && Object.keys(value).some((name) => SETTING_NAMES.includes(name));
}

export function misplacedSettings(options: Holder, globals: Holder): string[] {
  const keysIn = (holder: Holder = {}): string[] =>
    Object.keys(holder).filter((key) => holdsSettings(holder[key]) && isOurKey(key));
  const bare = Object.keys(options ?? {}).filter((key) => SETTING_NAMES.includes(key) && !COMMON_WORDS.includes(key));
  return [
    ...[...keysIn(options).filter((key) => key !== 'jupiter'), ...bare].map((key) => `testEnvironmentOptions.${key}`),
    ...keysIn(globals).map((key) => `globals.${key}`),
  ].map((place) => `${place} in the Jest config is not read. Write ${PLACE}.`);
}
