import type { ArgsOf, InjectedOf, SourceArguments } from '../annotations/inference';
import type { List, TestArguments } from '../declare/types';

type AnyMethod = (...args: never[]) => unknown;
type AnyClass = abstract new (...args: never[]) => object;

/** A standard decorator, and an experimental one. */
export interface MethodDecoratorFor<Method = AnyMethod> {
  (method: Method, context: { readonly kind: 'method' }): void;
  (holder: object, key: string | symbol, descriptor: { readonly value?: Method }): void;
}

export type ClassDecoratorFor<Class> = (value: Class, context?: { readonly kind: 'class' }) => void;

type HasSource<Annotations extends List> = [ArgsOf<Annotations[number]>] extends [never] ? false : true;

/** Other decorators, or a base class, may give values for the parameters that follow. */
type StartingWithSource<Annotations extends List> = number extends SourceArguments<Annotations>['length']
  ? never[]
  : [...SourceArguments<Annotations>, ...never[]];

/** With no source or `inject` in its own list, a method may get its values from `@Annotate`. */
export type TestMethod<Annotations extends List> = [HasSource<Annotations>, InjectedOf<Annotations>] extends [false, []]
  ? AnyMethod
  : (...args: TestArguments<[], Annotations>) => unknown;

export type SuiteClass<Annotations extends List> = new (...args: StartingWithSource<Annotations>) => object;

export type AnnotatingDecorator<Annotations extends List> =
  HasSource<Annotations> extends false
    ? ClassDecoratorFor<AnyClass> & MethodDecoratorFor
    : ClassDecoratorFor<abstract new (...args: StartingWithSource<Annotations>) => object> &
        MethodDecoratorFor<(...args: StartingWithSource<Annotations>) => unknown>;
