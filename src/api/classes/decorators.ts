import { checkText } from '../../support/errors/checks';
import { messageOf, misuse } from '../../support/errors/misuse';
import { checkAnnotations, isAnnotation } from '../annotations/annotation';
import type { Annotation } from '../annotations/types';
import type { List } from '../declare/types';
import { activeRunner } from '../test-file/runner';
import { DecoratorPlace } from './decorator-place';
import { type DecoratorName, type Mark, markClass, markMember, marksOnClass } from './marks';
import { declareSuite, redeclareIfSuite } from './suite';
import { type ClassTarget, type MemberTarget, targetOf } from './target';
import type { AnnotatingDecorator, ClassDecoratorFor, MethodDecoratorFor, SuiteClass, TestMethod } from './types';
import { Unclaimed } from './unclaimed';

type Factory = (...args: never[]) => unknown;

function readArguments(decorator: DecoratorName, args: readonly unknown[]): Pick<Mark, 'title' | 'annotations'> {
  const caller = `@${decorator}`;
  if (decorator === 'Annotate') {
    if (args.length === 0) throw misuse(`${caller}: expected at least one annotation, such as tag('slow').`);
    checkAnnotations(caller, args);
    return { annotations: args };
  }
  if (decorator !== 'Suite' && decorator !== 'Test') {
    if (args.length > 0) throw misuse(`${caller} takes no arguments. For a time limit, add @Annotate(timeout(ms)).`);
    return { annotations: [] };
  }
  const bare = args.find(isAnnotation);
  if (bare) throw misuse(`${caller}: annotations go in a list. Write [${bare.name}(...)].`);
  const [title, list = [], ...rest] = Array.isArray(args[0]) ? [undefined, ...args] : args;
  if (title !== undefined) checkText(caller, 'a name, or a list of annotations', title);
  if (!Array.isArray(list) || rest.length > 0)
    throw misuse(`${caller} takes a name and a list of annotations, as in ${caller}('a name', [timeout(9000)]).`);
  checkAnnotations(caller, list);
  return { title, annotations: [...(list as Annotation[])] };
}

function decorateClass(mark: Mark, target: ClassTarget): void {
  const { decorator, place } = mark;
  const { value, name, whenDefined } = target;
  if (decorator !== 'Suite' && decorator !== 'Annotate')
    throw place.errorSaying(
      `@${decorator} is on the class ${place.label}. Put it on a method, and @Suite() on the class.`,
    );
  if (decorator === 'Suite' && marksOnClass(value).some((other) => other.decorator === decorator))
    throw place.errorSaying(`@Suite is on ${place.label} twice. Remove one.`);
  markClass(value, mark);
  if (decorator === 'Annotate') redeclareIfSuite(value);
  else if (whenDefined) whenDefined((final) => declareSuite(final, name, mark));
  else declareSuite(value, name, mark);
}

function decorateMember(mark: Mark, target: MemberTarget): void {
  const { decorator, place } = mark;
  if (decorator === 'Suite')
    throw place.errorSaying(`@Suite is on ${place.label}. Put it on the class, and @Test() here.`);
  if (!target.method) {
    const problem = 'is a field, an accessor or a #private method. Write it as a plain method.';
    throw place.errorSaying(`@${decorator}: ${place.label} ${problem}`);
  }
  const onMember = { ...mark, target };
  markMember(onMember);
  const runner = activeRunner();
  if (runner) Unclaimed.of(runner).add(onMember);
}

function markOf(decorator: DecoratorName, args: readonly unknown[], place: DecoratorPlace): Mark {
  try {
    return { decorator, place, ...readArguments(decorator, args) };
  } catch (error) {
    throw place.errorSaying(`${place.label}: ${messageOf(error)}`);
  }
}

/** `factory` is the function that the user called, with `args`. */
function decoratorOf(decorator: DecoratorName, factory: Factory, args: readonly unknown[]): never {
  const call = {} as Error;
  Error.captureStackTrace(call, factory);
  const uncalledOn = targetOf(args);
  // A plain function is more likely an annotation that was not called than a class.
  if (uncalledOn && (args.length > 1 || decorator !== 'Annotate' || /^class\b/.test(String(args[0])))) {
    const place = new DecoratorPlace({ decorator, target: uncalledOn, call, isUncalled: true });
    const brackets = decorator === 'Annotate' ? '(...)' : '()';
    throw place.errorSaying(`@${decorator} on ${place.label} is not called. Write @${decorator}${brackets}.`);
  }
  return ((...given: unknown[]): void => {
    const target = targetOf(given);
    if (!target) throw misuse(`${decorator}(...) is a decorator. Write it with @ before a class or a method.`);
    const mark = markOf(decorator, args, new DecoratorPlace({ decorator, target, call }));
    return target.kind === 'class' ? decorateClass(mark, target) : decorateMember(mark, target);
  }) as never;
}

/**
 * Runs a class as a `describe`, with the tests, hooks and class annotations that it inherits. A source or `inject`
 * gives its values to the constructor.
 * @param name Default: the class's.
 * @example
 * \@Suite('a store in a folder', [disabledOnOs('windows')])
 * class FolderStoreTest extends StoreContract {}
 */
export function Suite<const Annotations extends List = []>(
  name?: string,
  annotations?: Annotations,
): ClassDecoratorFor<SuiteClass<Annotations>>;
/** Runs a class as a `describe` of the class's name. */
export function Suite<const Annotations extends List>(
  annotations: Annotations,
): ClassDecoratorFor<SuiteClass<Annotations>>;
export function Suite(...args: unknown[]): unknown {
  return decoratorOf('Suite', Suite, args);
}

/**
 * Runs a method as a test, on a new instance for each case and retry. It gets what the function of `test` would.
 * @param name Default: the method's.
 * @example
 * \@Test('keeps', [valueSource('a', 'b')]) keeps(key: string) {}
 */
export function Test<const Annotations extends List = []>(
  name?: string,
  annotations?: Annotations,
): MethodDecoratorFor<TestMethod<Annotations>>;
/** Runs a method as a test of the method's name. */
export function Test<const Annotations extends List>(
  annotations: Annotations,
): MethodDecoratorFor<TestMethod<Annotations>>;
export function Test(...args: unknown[]): unknown {
  return decoratorOf('Test', Test, args);
}

/** Puts annotations on a test method, or on a class and every class that extends it. A hook takes only `timeout`. */
export function Annotate<const Annotations extends List>(
  ...annotations: Annotations
): AnnotatingDecorator<Annotations> {
  return decoratorOf('Annotate', Annotate, annotations);
}

/** Runs a static method once before the tests of a class. A base class's run first. */
export function BeforeAll(): MethodDecoratorFor;
export function BeforeAll(...args: unknown[]): unknown {
  return decoratorOf('BeforeAll', BeforeAll, args);
}

/** Runs a static method once after the tests of a class. A base class's run last. */
export function AfterAll(): MethodDecoratorFor;
export function AfterAll(...args: unknown[]): unknown {
  return decoratorOf('AfterAll', AfterAll, args);
}

/** Runs a method before each test, on that test's instance. A base class's run first. */
export function BeforeEach(): MethodDecoratorFor;
export function BeforeEach(...args: unknown[]): unknown {
  return decoratorOf('BeforeEach', BeforeEach, args);
}

/** Runs a method after each test, on that test's instance. A base class's run last. */
export function AfterEach(): MethodDecoratorFor;
export function AfterEach(...args: unknown[]): unknown {
  return decoratorOf('AfterEach', AfterEach, args);
}
