import type { Awaitable } from '../../support/async/awaitable';
import { check, checkOptions, isRecord } from '../../support/errors/checks';
import { annotation } from '../annotations/annotation';
import type { Annotation, Context } from '../annotations/types';

export type MetadataValue = string | number | boolean | readonly string[] | undefined;
export type Computed<Value> = Value | ((context: Context) => Awaitable<Value | undefined>);

/** What `xray` takes. Each value may be a function of the test's context. */
interface XrayAttributes {
  /** The key of the Test issue, such as `SHOP-12`. */
  key?: Computed<string>;
  /** The id of the Test issue. */
  id?: Computed<string | number>;
  /** The summary of the Test issue. */
  summary?: Computed<string>;
  /** The description of the Test issue. */
  description?: Computed<string>;
  /** The keys of the issues that the test covers. A block's and a test's are added together. */
  requirements?: Computed<string | readonly string[]>;
}

export const XRAY_PROPERTIES: Readonly<Record<keyof XrayAttributes, string>> = {
  key: 'test_key',
  id: 'test_id',
  summary: 'test_summary',
  description: 'test_description',
  requirements: 'requirements',
};

const ISSUE_NAMES = [XRAY_PROPERTIES.key, XRAY_PROPERTIES.id];

/** A key and an id both name the Test issue, and Xray prefers the id. So a nearer one of either replaces both. */
export function forgetIssueIfNamed(properties: Map<string, string>, nearer: readonly string[]): void {
  if (nearer.some((name) => ISSUE_NAMES.includes(name))) for (const name of ISSUE_NAMES) properties.delete(name);
}

export function isMetadataValue(value: unknown): value is MetadataValue {
  return [value].flat().every((item) => /^(?:string|number|boolean|undefined)$/.test(typeof item));
}

function metadata(name: string, values: unknown): Annotation {
  check(isRecord(values), name, 'an object', values);
  for (const [key, value] of Object.entries(values)) {
    check(
      typeof value === 'function' || isMetadataValue(value),
      name,
      `${key} to be text, a number or a function`,
      value,
    );
  }
  return annotation(name, { attributes: Object.freeze({ ...values }) });
}

/**
 * Links a test to Xray in the XML report.
 * @example
 * xray({ key: (context) => `SHOP-${context.arguments[0]}`, requirements: ['SHOP-1'] })
 */
export function xray(attributes: XrayAttributes): Annotation {
  checkOptions('xray', attributes, Object.keys(XRAY_PROPERTIES));
  return metadata('xray', attributes);
}

/** Adds free properties to a test in the reports. Each value may be a function of the test's context. */
export function meta(properties: Readonly<Record<string, Computed<MetadataValue>>>): Annotation {
  return metadata('meta', properties);
}
