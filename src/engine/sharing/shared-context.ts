import type { Context, SharedContext } from '../../api/annotations/types';
import { CLOCK, type Properties, readProperty } from '../../settings/host/facts';
import { checkFunction } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import type { SetUp } from '../state/set-up';

/** What JavaScript users may reach for out of habit. */
const OF_TESTS: readonly (keyof Context)[] = ['report', 'attach', 'store', 'findAnnotation', 'findAnnotations'];

/** The context of a run or worker fixture's `setup`, which belongs to no test or file. */
export function sharedContext(
  { fixture, cancellation }: SetUp,
  properties: Properties,
  { use, onClose }: Pick<SharedContext, 'use' | 'onClose'>,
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
    property: (name) => readProperty(properties, name),
    env: process.env,
    now: () => new Date(readProperty(properties, CLOCK) as string),
  };
}
