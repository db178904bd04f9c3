import { explain, kindOf } from '../../support/errors/misuse';
import type { Context } from '../annotations/types';
import { type Computed, isMetadataValue, meta, type MetadataValue, xray, XRAY_PROPERTIES } from './annotations';

export interface Metadata {
  readonly properties: Record<string, string>;
  /** One for each value that could not be computed. */
  readonly errors: readonly Error[];
}

export function metadataText(value: MetadataValue): string {
  return [value].flat().join(',');
}

/** Computes what `meta` and `xray` say of a test. The nearest value wins, but requirements add up. */
export async function evaluateMetadata(context: Context): Promise<Metadata> {
  const entriesOf = (found: object[]): [string, Computed<MetadataValue>][] => found.flatMap(Object.entries);
  const entries = [
    ...entriesOf(context.findAnnotations(meta)),
    ...entriesOf(context.findAnnotations(xray)).map(
      ([key, value]) => [XRAY_PROPERTIES[key as keyof typeof XRAY_PROPERTIES], value] as const,
    ),
  ];
  const values = new Map<string, string>();
  const errors: Error[] = [];
  for (const [name, given] of entries) {
    try {
      const value: unknown = typeof given === 'function' ? await given(context) : given;
      if (!isMetadataValue(value)) throw new Error(`it gave ${kindOf(value)}. Return text, a number or a list.`);
      if (value === undefined) continue;
      const earlier = name === XRAY_PROPERTIES.requirements ? (values.get(name)?.split(',') ?? []) : undefined;
      values.set(name, metadataText(earlier ? [...new Set([...earlier, ...[value].flat().map(String)])] : value));
    } catch (error) {
      errors.push(explain(`The metadata ${name} failed`, error));
    }
  }
  return { properties: Object.fromEntries(values), errors };
}
