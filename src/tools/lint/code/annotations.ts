/* Recognises the calls that make annotations. */
import type { Node } from 'estree';
import type { Bindings } from './bindings';
import { unwrapped } from './syntax';

/** Every other export makes an annotation. */
const OTHER_EXPORTS = [
  ...['test', 'it', 'describe', 'annotate', 'defineAnnotation', 'row', 'named', 'OS'],
  ...['abort', 'assumeTrue', 'assumeFalse', 'assumingThat'],
  ...['currentTest', 'fixture', 'getFixture', 'tempDir', 'testContext'],
];

/** The export that a call is made to, or `defineAnnotation` for the user's own factory. */
export function factoryOf(given: Node, bindings: Bindings): string | undefined {
  const node = unwrapped(given);
  if (node.type !== 'CallExpression') return undefined;
  const name = bindings.ourExport(node.callee);
  if (name !== undefined) return OTHER_EXPORTS.includes(name) ? undefined : name;
  const factory = bindings.valueOf(node.callee);
  const maker = factory.type === 'CallExpression' ? bindings.ourExport(factory.callee) : undefined;
  return maker === 'defineAnnotation' ? maker : undefined;
}

export function isSource(factory: string | undefined): boolean {
  return /Source$|^(?:cartesian|repeated)$/.test(factory ?? '');
}
