import type { Awaitable } from '../../support/async/awaitable';
import { kindOf, misuse } from '../../support/errors/misuse';
import { annotation, checkAnnotations, flattenAnnotations, isAnnotation, partsOf } from './annotation';
import type { ArgsOf, InjectedOf } from './inference';
import type { Annotation, Context, ListItem } from './types';

type Optional<Values> = { [Position in keyof Values]: Values[Position] | undefined };

export function holdsCondition(value: Annotation): boolean {
  return flattenAnnotations([value]).some((each) => partsOf(each).extensions?.some(({ condition }) => condition));
}

function checkGuard(guard: unknown): void {
  if (typeof guard === 'function' || typeof guard === 'boolean') return;
  if (isAnnotation(guard) && holdsCondition(guard)) return;
  const got = isAnnotation(guard) ? `${guard.name}, which holds no condition` : kindOf(guard);
  throw misuse(`when: expected a predicate or a condition such as enabledOnOs('linux') first, but got ${got}.`);
}

/**
 * Applies annotations only where a predicate or a condition holds. It never skips by itself.
 * On a block, it is asked again for each test beneath.
 * @example
 * test('renames', [when(enabledOnOs('windows'), retry(2))], () => {});
 */
export function when<const List extends readonly ListItem[]>(
  holds: Annotation | boolean | ((context: Context) => Awaitable<boolean>),
  ...annotations: List
): Annotation<ArgsOf<List[number]>, Optional<InjectedOf<List>>> {
  checkGuard(holds);
  if (annotations.length === 0) throw misuse('when: nothing to apply. Add annotations after the predicate.');
  checkAnnotations('when', annotations);
  return annotation('when', {
    guard: typeof holds === 'boolean' ? (): boolean => holds : holds,
    children: annotations,
  });
}
