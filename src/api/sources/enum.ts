import { check, checkOptions, isRecord, isStringList } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { suggest } from '../../support/errors/suggest';
import { patternFrom } from '../../support/text/regex';
import type { Annotation } from '../annotations/types';
import { listedSource } from './source';

interface EnumOptions<Name> {
  /** The names of the only members to take. */
  include?: readonly Name[];
  /** The names of members to leave out. */
  exclude?: readonly Name[];
  /** A pattern for names: a string must cover the whole name, and a `RegExp` is tested as it is. */
  matching?: string | RegExp;
}

/** TypeScript also maps each number of an enum back to its name. */
function memberNames(members: Record<string, unknown>): string[] {
  return Object.keys(members).filter((key) => {
    const value = members[key];
    return !(typeof value === 'string' && typeof members[value] === 'number' && String(members[value]) === key);
  });
}

/**
 * One case for each member of a TypeScript enum or a const object, titled with the member's name.
 * @example
 * test('has a rate', [enumSource(Region, { exclude: ['Unknown'] })], (region) => {});
 */
export function enumSource<Members extends object>(
  members: Members,
  options: EnumOptions<keyof Members & string> = {},
): Annotation<[Members[keyof Members & string]]> {
  const caller = 'enumSource';
  check(isRecord(members), caller, 'an enum or an object', members);
  checkOptions(caller, options, ['include', 'exclude', 'matching']);
  const names = memberNames(members);
  const { include = names, exclude = [], matching = /^/ }: EnumOptions<string> = options;
  const known = new Set(names);
  for (const list of [include, exclude]) {
    check(isStringList(list), caller, 'include and exclude to be lists of member names', list);
    const unknown = list.find((name) => !known.has(name));
    if (unknown !== undefined) throw misuse(`${caller}: no member is named "${unknown}". ${suggest(unknown, names)}`);
  }
  const pattern = patternFrom(caller, matching);
  const [included, excluded] = [new Set(include), new Set(exclude)];
  const chosen = names.filter((name) => included.has(name) && !excluded.has(name) && name.search(pattern) >= 0);
  return listedSource(
    caller,
    chosen.map((name) => ({ args: [members[name]], shown: [name] })),
  );
}
