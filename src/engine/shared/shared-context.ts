import type { Context, SharedContext } from '../../api/annotations/types';
import { CLOCK } from '../../settings/host/facts';
import { checkFunction } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import type { Instance } from '../fixtures/instance';

/** What JavaScript users may reach for out of habit. */
const OF_TESTS: readonly (keyof Context)[] = ['report', 'attach', 'store', 'slot', 'findAnnotation', 'findAnnotations'];

/** The context of a run or worker fixture's `setup`, which belongs to no test or file. */
export function sharedContext(
  { fixture, cancellation }: Pick<Instance, 'fixture' | 'cancellation'>,
  { use, onClose, property }: Pick<SharedContext, 'use' | 'onClose' | 'property'>,
): SharedContext {
  const refuse = (member: string): never => {
    throw misuse(
      `context.${member} needs a test, and this fixture has scope ${fixture.scope}. ` +
        'Its setup has use, onClose, signal, property, env and now.',
    );
  };
  return {
    ...Object.fromEntries(OF_TESTS.map((member) => [member, (): never => refuse(member)])),
    use,
    onClose(close): void {
      checkFunction('context.onClose', 'a function', close);
      onClose(close);
    },
    signal: cancellation.signal(globalThis),
    property,
    env: process.env,
    now: () => new Date(property(CLOCK) as string),
  };
}
