/* `inject` on a class, which gives its values to the constructor. */
import { annotation, flattenAnnotations, partsOf } from '../annotations/annotation';
import { builtIn } from '../annotations/extend-with';
import type { Annotation, Context, Fixture } from '../annotations/types';
import { currentTest } from '../running/current-test';

interface Slot {
  readonly fixtures: readonly Fixture[];
  /** By test. One that a `when` keeps this `inject` from has none. */
  readonly values: WeakMap<Context, readonly unknown[]>;
}

export class ConstructorInjection {
  private readonly slots: Slot[] = [];

  /** Turns each `inject` into an extension, since the instance is needed before the hooks and not only by the test. */
  adapt(given: Annotation): Annotation {
    if (!flattenAnnotations([given]).some((each) => partsOf(each).fixtures)) return given;
    const parts = partsOf(given);
    if (!parts.fixtures)
      return annotation(given.name, { ...parts, children: parts.children?.map((each) => this.adapt(each)) });
    const slot: Slot = { fixtures: parts.fixtures, values: new WeakMap() };
    this.slots.push(slot);
    const beforeEach = async (context: Context): Promise<void> => {
      const values: unknown[] = [];
      for (const fixture of slot.fixtures) values.push(await context.use(fixture));
      slot.values.set(context, values);
    };
    return builtIn({ name: given.name, beforeEach });
  }

  /** For the running test. */
  values(): unknown[] {
    return this.slots.flatMap(({ fixtures, values }) => values.get(currentTest()) ?? fixtures.map(() => undefined));
  }
}
