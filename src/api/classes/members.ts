/* Finds the tests and hooks of a class by JUnit's rules. */
import type { Annotation } from '../annotations/types';
import type { AnyFunction } from '../test-file/runner';
import type { DecoratorName, Mark, MemberMark } from './marks';
import { type Class, type Key, nameOfKey } from './target';
import type { Unclaimed } from './unclaimed';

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
  const base: unknown = Object.getPrototypeOf(value);
  return typeof base === 'function' && base.prototype ? [...lineageOf(base as Class), value] : [value];
}

function checkRole(mark: MemberMark, label: string, others: readonly Mark[]): void {
  const { decorator, target } = mark;
  if (others.some((other) => other !== mark && other.decorator === decorator))
    throw mark.place.errorSaying(`@${decorator} is on ${label} twice. Remove one.`);
  if (target.isStatic === decorator.endsWith('All')) return;
  const fix = target.isStatic
    ? 'is static, but each test has an instance of its own. Remove "static".'
    : `is not static, but it runs once for all instances. Make it static, or use @${decorator.replace('All', 'Each')}().`;
  throw mark.place.errorSaying(`@${decorator}: ${label} ${fix}`);
}

function membersFrom(marks: readonly MemberMark[], key: Key, label: string): Member[] {
  const roles = marks.filter(({ decorator }) => decorator !== 'Annotate');
  for (const role of roles) checkRole(role, label, roles);
  const isTest = roles.some(({ decorator }) => decorator === 'Test');
  const fits = ({ name }: Annotation): boolean => isTest || (roles.length > 0 && name === 'timeout');
  const misplaced = marks.find(({ annotations }) => !annotations.every(fits));
  if (misplaced) {
    const problem =
      roles.length > 0
        ? 'is a hook, which takes only timeout(ms). Move the rest'
        : 'is not a test. Add @Test() to it, or move @Annotate';
    throw misplaced.place.errorSaying(`@Annotate: ${label} ${problem} to the class.`);
  }
  const annotations: Annotation[] = marks.flatMap((mark) => mark.annotations);
  const method = marks.at(-1)?.target.method as AnyFunction;
  return roles.map((role) => ({ ...role, annotations, key, method, label }));
}

/** As in JUnit neither method runs, but it is an easy slip. */
function overrideNotice(override: string, { decorator }: Mark, inherited: string): string {
  const fix =
    decorator === 'Test' ? 'with disabled(reason) if it is not to run' : 'on an empty method if nothing is to run';
  return `${override} overrides ${inherited} without @${decorator}(), so neither runs. Add that, ${fix}.`;
}

/** The lowest method of each name so far, with its label if it is not decorated. */
type Overrides = Map<Key, string | undefined>;

export class Members {
  /** Those of each class in the lineage, the base first. */
  private readonly levels: Member[][] = [];

  constructor(
    suite: Class,
    private readonly unclaimed: Unclaimed,
  ) {
    const [statics, others]: [Overrides, Overrides] = [new Map(), new Map()];
    for (const level of lineageOf(suite).reverse()) {
      this.levels.unshift([
        ...this.read(level, level, statics),
        ...this.read(level, level.prototype as object, others),
      ]);
    }
  }

  /** In the order of running: a base class's first, but its after-hooks last. */
  marked(decorator: DecoratorName): Member[] {
    const levels = decorator.startsWith('After') ? this.levels.toReversed() : this.levels;
    return levels.flat().filter((member) => member.decorator === decorator);
  }

  private read(level: Class, holder: object, overrides: Overrides): Member[] {
    return Reflect.ownKeys(holder).flatMap((key) => {
      const marks = this.unclaimed.claimMarks(holder, key);
      const label = `${level.name}.${nameOfKey(key)}`;
      if (!overrides.has(key)) {
        overrides.set(key, marks.length === 0 ? label : undefined);
        return membersFrom(marks, key, label);
      }
      const [override, role] = [overrides.get(key), marks.find(({ decorator }) => decorator !== 'Annotate')];
      if (override && role) this.unclaimed.addNotice(overrideNotice(override, role, label));
      return [];
    });
  }
}
