import { partsOf } from '../../api/annotations/annotation';
import type { Extension, RunOptions } from '../../api/annotations/types';
import { isExpectedFailure } from '../../api/controls/expected-failure';
import { check, checkOptions, isStringList } from '../../support/errors/checks';
import { contextOf } from '../context/context';
import { extensionsWith } from '../state/applied';
import { ask } from './ask';
import type { PlanDraft } from './draft';

const RULES: Readonly<Record<keyof RunOptions, [wanted: string, holds: (value: unknown) => boolean]>> = {
  timeout: ['a number above 0', (value): boolean => typeof value === 'number' && value > 0],
  concurrent: ['a boolean', (value): boolean => typeof value === 'boolean'],
  expectedToFail: ['a boolean, a reason or { reason, error }', isExpectedFailure],
  shuffle: ['a boolean', (value): boolean => typeof value === 'boolean'],
  order: ['a number', Number.isFinite],
  dependsOn: ['a list of names', isStringList],
};

function readOptions(answer: unknown = {}): RunOptions {
  checkOptions('its result', answer, Object.keys(RULES));
  const given = Object.entries(answer as object).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const [wanted, holds] = RULES[name as keyof RunOptions];
    check(holds(value), 'its result', `${name} to be ${wanted}`, value);
  }
  return Object.fromEntries(given);
}

function isRegisteredOn(draft: PlanDraft, extension: Extension): boolean {
  return draft.applied.present.some(
    ({ annotation, owner }) => owner === draft.declared && partsOf(annotation).extensions?.includes(extension),
  );
}

/** Asks each extension how a test or block should run. */
export async function configure(draft: PlanDraft): Promise<void> {
  for (const extension of extensionsWith(draft, 'configure')) {
    const question = (): unknown => extension.configure(contextOf(draft));
    const { order, dependsOn, ...inheritable } = await ask(
      draft,
      `The configure of ${extension.name}`,
      question,
      readOptions,
    );
    const options = { ...draft.options, ...inheritable };
    if (isRegisteredOn(draft, extension)) {
      options.order = order ?? options.order;
      options.dependsOn = dependsOn ? [...(options.dependsOn ?? []), ...dependsOn] : options.dependsOn;
    }
    draft.options = options;
  }
  draft.concurrent = draft.options.concurrent ?? draft.concurrent;
}
