import { explain, kindOf } from '../../support/errors/misuse';
import type { Context } from '../annotations/types';
import {
  type Computed,
  forgetIssueIfNamed,
  isMetadataValue,
  meta,
  type MetadataValue,
  xray,
  XRAY_PROPERTIES,
} from './annotations';

export interface Metadata {
  readonly properties: Record<string, string>;
  /** One for each value that could not be computed. */
  readonly errors: readonly Error[];
}

export function metadataText(value: MetadataValue): string {
  return [value].flat().join(',');
}

type Entry = [name: string, given: Computed<MetadataValue>];

/** Those that have a value. Each that fails adds to `errors`. */
async function computed(
  entries: readonly Entry[],
  context: Context,
  errors: Error[],
): Promise<Map<string, MetadataValue>> {
  const values = new Map<string, MetadataValue>();
  for (const [name, given] of entries) {
    try {
      const value: unknown = typeof given === 'function' ? await given(context) : given;
      if (!isMetadataValue(value)) throw new Error(`it gave ${kindOf(value)}. Return text, a number or a list.`);
      if (value !== undefined) values.set(name, value);
    } catch (error) {
      errors.push(explain(`The metadata ${name} failed`, error));
    }
  }
  return values;
}

/** Computes what `meta` and `xray` say of a test. The nearest value wins, but requirements add up. */
export async function evaluateMetadata(context: Context): Promise<Metadata> {
  const inXraysWords = ([key, value]: Entry): Entry => [XRAY_PROPERTIES[key as keyof typeof XRAY_PROPERTIES], value];
  const annotations = [
    ...context.findAnnotations(meta).map((found): Entry[] => Object.entries(found)),
    ...context.findAnnotations(xray).map((found) => Object.entries(found).map(inXraysWords)),
  ];
  const values = new Map<string, string>();
  const errors: Error[] = [];
  for (const entries of annotations) {
    const own = await computed(entries, context, errors);
    forgetIssueIfNamed(values, [...own.keys()]);
    for (const [name, value] of own) {
      const earlier = name === XRAY_PROPERTIES.requirements ? (values.get(name)?.split(',') ?? []) : undefined;
      values.set(name, metadataText(earlier ? [...new Set([...earlier, ...[value].flat().map(String)])] : value));
    }
  }
  return { properties: Object.fromEntries(values), errors };
}
