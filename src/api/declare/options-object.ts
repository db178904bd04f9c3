/* Vitest and Playwright take an object of options where we take a list. */
import { show } from '../../support/errors/misuse';

function tagged(value: unknown): string {
  const names = [value].flat().map((each) => show(typeof each === 'string' ? each.replace(/^@/, '') : each));
  return `tag(${names.join(', ')})`;
}

const numberIn = (value: unknown): string => (typeof value === 'number' ? String(value) : '...');

const ANNOTATIONS: Readonly<Record<string, (value: unknown) => string>> = {
  timeout: (ms) => `timeout(${numberIn(ms)})`,
  retry: (times) => `retry(${numberIn(times)})`,
  retries: (times) => `retry(${numberIn(times)})`,
  repeats: (times) => `repeated(${numberIn(Number(times) + 1)})`,
  concurrent: () => 'concurrent()',
  skip: () => 'disabledIf(...)',
  fails: () => 'expectedToFail()',
  tag: tagged,
  tags: tagged,
  annotation: () => 'meta(...)',
  meta: () => 'meta(...)',
};

/** `label` is the function that got the object, such as `test.each`. */
export function optionsProblem(label: string, options: Readonly<Record<string, unknown>>): string {
  const known = Object.entries(options).filter(([key]) => Object.hasOwn(ANNOTATIONS, key));
  const list = known.map(([key, value]) => ANNOTATIONS[key]?.(value)).join(', ') || 'annotations';
  return `${label} takes a list of annotations, not an object of options. Write ${label}(name, [${list}], fn).`;
}
