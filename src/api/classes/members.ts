/* Finds the tests and hooks of a class by JUnit's rules. */
import type { Annotation } from '../annotations/types';
import type { AnyFunction, FileRunner } from '../test-file/runner';
import type { DecoratorName, Mark, MemberMark } from './marks';
import { type Class, type Key, nameOfKey } from './target';
import { claimMarks } from './unclaimed';

/** A method in its role as a test or a hook. */
export interface Member extends Mark {
  readonly key: Key;
  /** As it was written. Another decorator's wrapper need not have its parameters. */
  readonly method: AnyFunction;
  /** `Orders.saves`. */
  readonly label: string;
}

/** The class and those that it extends, the base first. */
export function lineageOf(value: Class): Class[] {
  const lineage: Class[] = [];
  for (
    let level: unknown = value;
    typeof level === 'function' && level.prototype;
    level = Object.getPrototypeOf(level)
  ) {
    lineage.unshift(level as Class);
  }
  return lineage;
}

function checkRole(mark: MemberMark, label: string, others: readonly Mark[]): void {
  const { decorator, target } = mark;
  if (others.some((other) => other !== mark && other.decorator === decorator))
    throw mark.site.errorSaying(`@${decorator} is on ${label} twice. Remove one.`);
  if (target.isStatic === decorator.endsWith('All')) return;
  const fix = target.isStatic
    ? 'is static, but each test has an instance of its own. Remove "static".'
    : `is not static, but it runs once for all instances. Make it static, or use @${decorator.replace('All', 'Each')}().`;
  throw mark.site.errorSaying(`@${decorator}: ${label} ${fix}`);
}

function membersFrom(marks: readonly MemberMark[], key: Key, label: string): Member[] {
  const roles = marks.filter(({ decorator }) => decorator !== 'Annotate');
  for (const role of roles) checkRole(role, label, roles);
  const annotating = marks.find(({ decorator }) => decorator === 'Annotate');
  if (annotating && !roles.some(({ decorator }) => decorator === 'Test')) {
    throw annotating.site.errorSaying(
      `@Annotate: ${label} is not a test. Add @Test() to it, or move @Annotate to the class.`,
    );
  }
  const annotations: Annotation[] = marks.flatMap((mark) => mark.annotations);
  const method = marks.at(-1)?.target.method as AnyFunction;
  return roles.map((role) => ({ ...role, annotations, key, method, label }));
}

export class Members {
  /** Those of each class in the lineage, the base first. */
  private readonly levels: Member[][] = [];

  constructor(suite: Class, runner: FileRunner) {
    const overridden = { instance: new Set<Key>(), static: new Set<Key>() };
    for (const level of lineageOf(suite).reverse()) {
      const read = (holder: object, hidden: Set<Key>): Member[] =>
        Reflect.ownKeys(holder).flatMap((key) => {
          const marks = claimMarks(holder, key, runner);
          if (hidden.has(key)) return [];
          hidden.add(key);
          return membersFrom(marks, key, `${level.name}.${nameOfKey(key)}`);
        });
      this.levels.unshift([...read(level, overridden.static), ...read(level.prototype as object, overridden.instance)]);
    }
  }

  /** In the order of running: a base class's first, but its after-hooks last. */
  marked(decorator: DecoratorName): Member[] {
    const levels = decorator.startsWith('After') ? this.levels.toReversed() : this.levels;
    return levels.flat().filter((member) => member.decorator === decorator);
  }
}
