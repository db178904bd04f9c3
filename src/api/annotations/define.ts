import { check, checkOptions, checkText, isRecord } from '../../support/errors/checks';
import { isSlipFor } from '../../support/errors/suggest';
import { activeRunner } from '../test-file/runner';
import { annotation, checkAnnotations, type Target } from './annotation';
import type { ArgsOf, InjectedOf } from './inference';
import type { Annotation, AnnotationFactory } from './types';

/** What `defineAnnotation` takes. */
interface AnnotationDefinition<Attributes, Uses, Defaults = Attributes> {
  /** Names the annotation in errors. */
  name: string;
  /** The value of each attribute that a use leaves out. */
  defaults?: Defaults;
  /** Where it may stand. Default: both. */
  targets?: Target | readonly Target[];
  /** Whether one test or block may have it twice. Default: `false`. */
  repeatable?: boolean;
  /** Whether `findAnnotation` finds it from the tests and blocks beneath. Default: `true`. */
  inherited?: boolean;
  /** The annotations that it brings with it. */
  uses?: Uses | ((attributes: Readonly<Attributes>) => Uses);
}

type RequiredKeys<Shape> = keyof {
  [Key in keyof Shape as Partial<Pick<Shape, Key>> extends Pick<Shape, Key> ? never : Key]: true;
} &
  keyof Shape;

function checkUses(caller: string, uses: unknown): asserts uses is readonly Annotation[] {
  check(Array.isArray(uses), caller, 'uses to give a list of annotations', uses);
  checkAnnotations(`${caller}, in uses`, uses);
}

/** An attribute need not have a default, so only a near miss is taken for a slip. */
function noteMisspelt(name: string, given: object, defaults: object): void {
  for (const key of Object.keys(given).filter((each) => !(each in defaults))) {
    const meant = Object.keys(defaults).find((each) => !(each in given) && isSlipFor(key, each));
    if (meant)
      activeRunner()?.file.warnOfMisuse(
        `${name} has no attribute "${key}". Write "${meant}", or add "${key}" to its defaults.`,
      );
  }
}

/**
 * Defines an annotation with attributes, which conditions and extensions read through `context.findAnnotation`.
 * @example
 * const slow = defineAnnotation({ name: 'slow', defaults: { ms: 30_000 }, uses: ({ ms }) => [tag('slow'), timeout(ms)] });
 */
export function defineAnnotation<
  Attributes extends object = Record<string, unknown>,
  const Uses extends readonly Annotation[] = readonly Annotation[],
>(
  definition: AnnotationDefinition<Attributes, Uses>,
): AnnotationFactory<Attributes, ArgsOf<Uses[number]>, InjectedOf<Uses>>;
/**
 * Defines an annotation whose `defaults` leave out attributes that are not optional. Each use must give those.
 * @example
 * const issue = defineAnnotation<{ id: string }>({ name: 'issue', defaults: {} });
 */
export function defineAnnotation<
  Attributes extends object,
  const Uses extends readonly Annotation[] = readonly Annotation[],
  Defaults extends Partial<Attributes> = Partial<Attributes>,
>(
  definition: AnnotationDefinition<Attributes, Uses, Defaults>,
): AnnotationFactory<
  Attributes,
  ArgsOf<Uses[number]>,
  InjectedOf<Uses>,
  Exclude<RequiredKeys<Attributes>, RequiredKeys<Defaults>>
>;
export function defineAnnotation(definition: AnnotationDefinition<object, readonly Annotation[]>): unknown {
  const caller = 'defineAnnotation';
  checkOptions(caller, definition, ['name', 'defaults', 'targets', 'repeatable', 'inherited', 'uses']);
  const { name, defaults = {}, repeatable = false, inherited = true, uses = [] } = definition;
  checkText(caller, 'a name', name);
  check(isRecord(defaults), caller, 'defaults to be an object', defaults);
  const targets = [definition.targets ?? (['test', 'suite'] as const)].flat();
  const wrong = targets.find((target) => target !== 'test' && target !== 'suite');
  check(targets.length > 0 && wrong === undefined, caller, "targets to be 'test', 'suite' or both", wrong);
  if (typeof uses !== 'function') checkUses(caller, uses);

  const factory = (given: object = {}): Annotation => {
    check(isRecord(given), name, 'an object of attributes', given);
    noteMisspelt(name, given, defaults);
    const set = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    // The definition's prototype makes this a plain object of the user's realm.
    const blank = Object.create(Object.getPrototypeOf(definition) as object | null) as object;
    const attributes = Object.freeze(Object.assign(blank, defaults, set));
    const children = typeof uses === 'function' ? uses(attributes) : uses;
    checkUses(name, children);
    return annotation(name, { factory, attributes, targets, repeatable, inherited, children: [...children] });
  };
  return Object.defineProperties(factory, { name: { value: name }, [DEFINED]: { value: true } });
}

const DEFINED = Symbol.for('jest-jupiter.defined');

/** Tells a user's factory from a built-in one of the same name. */
export function isDefinedFactory(factory: object): boolean {
  return DEFINED in factory;
}
