import { check, checkWhole, isRecord } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { isRange, satisfies } from '../../support/system/versions';
import type { Annotation } from '../annotations/types';
import { checkConditionOptions, condition, type ConditionOptions, hostFinding } from './condition';

interface Majors extends ConditionOptions {
  /** The lowest major version, inclusive. */
  min?: number;
  /** The highest major version, inclusive. */
  max?: number;
}

type Versions = number | readonly number[] | string | Majors;

function rangeOfMajors(name: string, majors: Majors): string {
  checkConditionOptions(name, majors, ['min', 'max']);
  const { min, max } = majors;
  if (min === undefined && max === undefined) throw misuse(`${name}: expected min, max or both.`);
  if (min !== undefined) checkWhole(name, 'min', min, 0);
  if (max !== undefined) checkWhole(name, 'max', max, min ?? 0);
  return [min !== undefined && `>=${min}`, max !== undefined && `<=${max}`].filter(Boolean).join(' ');
}

function rangeOf(name: string, versions: Versions): string {
  if (isRecord(versions)) return rangeOfMajors(name, versions);
  if (typeof versions === 'string') {
    check(isRange(versions), name, 'a range such as ">=20.11 <23"', versions);
    return versions;
  }
  const majors: unknown[] = [versions].flat();
  if (majors.length === 0) throw misuse(`${name}: expected at least one major version, such as 22.`);
  for (const major of majors) checkWhole(name, 'a major version (give a minor as a range, such as "20.11")', major, 0);
  return majors.join(' || ');
}

function onNode(name: string, versions: Versions, options: ConditionOptions | undefined): Annotation {
  const range = rangeOf(name, versions);
  return condition(
    name,
    (context) => {
      const version = context.property('node.version') ?? '';
      const holds = satisfies(version, range);
      return hostFinding(holds, `Node ${range.replace(/\s*\|\|\s*/g, ' or ')}`, `Node ${version}`);
    },
    options ?? { reason: (versions as Majors).reason },
    range.split('||').map((part) => part.trim()),
  );
}

/**
 * Runs only on these versions of Node.
 * @example
 * enabledOnNode(20); enabledOnNode([20, 22]); enabledOnNode('>=20.11 <23'); enabledOnNode({ min: 22 });
 */
export function enabledOnNode(versions: Versions, options?: ConditionOptions): Annotation {
  return onNode('enabledOnNode', versions, options);
}

/** Skips on these versions of Node. */
export function disabledOnNode(versions: Versions, options?: ConditionOptions): Annotation {
  return onNode('disabledOnNode', versions, options);
}
