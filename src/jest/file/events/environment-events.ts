import { abortOf } from '../../../support/errors/abort';
import type { CircusEvent } from '../circus/shapes';

/**
 * An event as the environment's own handler should hear it, if at all. Circus takes a failed assumption for an error,
 * and a handler such as Allure's would report one. So it is told what it is told of any other skipped test.
 */
export function forEnvironment(event: CircusEvent): CircusEvent | undefined {
  switch (event.name) {
    case 'test_fn_failure':
      return abortOf(event.error) ? undefined : event;
    case 'hook_failure':
      return abortOf(event.error) ? { ...event, name: 'hook_success', error: undefined } : event;
    case 'test_done':
      return event.test.status === 'skip' ? { ...event, name: 'test_skip' } : event;
    default:
      return event;
  }
}
