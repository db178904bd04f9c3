import { partsOf } from '../../api/annotations/annotation';
import type { Extension, RunOptions } from '../../api/annotations/types';
import { contextOf } from '../context/context';
import { check, checkOptions, isStringList } from '../../support/errors/checks';
import { extensionsWith } from '../state/applied';
import type { TreeNode } from '../state/plan';
import { ask } from './ask';

const RULES: Readonly<Record<keyof RunOptions, [wanted: string, holds: (value: unknown) => boolean]>> = {
  timeout: ['a number above 0', (value): boolean => typeof value === 'number' && value > 0],
  concurrent: ['a boolean', (value): boolean => typeof value === 'boolean'],
  expectedToFail: [
    'a boolean or a reason',
    (value): boolean => typeof value === 'boolean' || typeof value === 'string',
  ],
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

function isRegisteredOn(node: TreeNode, extension: Extension): boolean {
  return node.applied.present.some(
    ({ annotation, owner }) => owner === node && partsOf(annotation).extensions?.includes(extension),
  );
}

/** Asks each extension how the node should run. */
export async function configure(node: TreeNode): Promise<void> {
  for (const extension of extensionsWith(node, 'configure')) {
    const question = (): unknown => extension.configure(contextOf(node));
    const { order, dependsOn, ...inheritable } = await ask(
      node,
      `The configure of ${extension.name}`,
      question,
      readOptions,
    );
    const options = { ...node.options, ...inheritable };
    if (isRegisteredOn(node, extension)) {
      options.order = order ?? options.order;
      options.dependsOn = dependsOn ? [...(options.dependsOn ?? []), ...dependsOn] : options.dependsOn;
    }
    node.options = options;
  }
  node.concurrent = node.options.concurrent ?? node.concurrent;
}
