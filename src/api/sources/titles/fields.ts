import { PLACEHOLDERS } from '../../../settings/title-pattern';
import { nearest } from '../../../support/errors/suggest';

/** What a title can take by name. */
export interface NamedValues {
  readonly args: readonly unknown[];
  /** What the title shows of them. */
  readonly values: readonly unknown[];
  readonly names: readonly (string | undefined)[] | undefined;
}

export class MissingField extends Error {}

function onlyObject({ args }: NamedValues): object | undefined {
  const [only] = args;
  return args.length === 1 && typeof only === 'object' && only !== null ? only : undefined;
}

/** A named argument, or else a field of the only argument. It is boxed, since it may be `undefined`. */
export function findField(name: string, from: NamedValues): { value: unknown } | undefined {
  const position = from.names?.indexOf(name) ?? -1;
  if (position >= 0 && position < from.values.length) return { value: from.values[position] };
  const holder = onlyObject(from);
  const isField = holder && (Object.hasOwn(holder, name) || (name in holder && !(name in Object.prototype)));
  return isField ? { value: Reflect.get(holder, name) } : undefined;
}

export function missingField(name: string, from: NamedValues): MissingField {
  const named = (from.names ?? []).slice(0, from.values.length).filter((each) => each !== undefined);
  const known = [...new Set([...named, ...Object.keys(onlyObject(from) ?? {})])].filter(
    (each) => !PLACEHOLDERS.includes(each),
  );
  const near = nearest(name, [...known, ...PLACEHOLDERS]);
  const listed = known.slice(0, 20).map((each) => `{${each}}`);
  let fix =
    known.length > 0 ? `It has ${listed.join(', ')}.` : 'Name its arguments with argumentNames(...), or use {0}.';
  if (near !== undefined) fix = `Did you mean {${near}}?`;
  return new MissingField(
    `caseTitle: {${name}} is no placeholder, and this case has no such argument or field. ${fix}`,
  );
}
