import { isRecord } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { checkAnnotations, isAnnotation } from '../annotations/annotation';
import { isRow } from '../sources/row';
import { type AnyFunction, type Declaration, requireRunner } from '../test-file/runner';
import { optionsProblem } from './options-object';
import type { Describe, Test } from './types';

type Kind = Declaration['kind'];

/** The modifiers that can follow a function, as in Jest. */
interface Modifiers {
  readonly [modifier: string]: Modifiers;
}

const EACH = { each: {} };
const FAILABLE = { ...EACH, failing: EACH };
const FOCUSABLE = { ...FAILABLE, only: FAILABLE, skip: FAILABLE };

function declaring(kind: Kind, modifiers: readonly string[], table?: AnyFunction): AnyFunction {
  const label = [kind, ...modifiers].join('.');
  return function caller(name, ...given) {
    const runner = requireRunner(label);
    if (isAnnotation(given[0])) throw misuse(`${label}: annotations go in a list. Write [${given[0].name}(...)].`);
    if (isRecord(given[0])) throw misuse(optionsProblem(label, given[0]));
    const [list, rest] = Array.isArray(given[0]) ? [given[0] as unknown[], given.slice(1)] : [[], given];
    if (rest.slice(1).some((late) => Array.isArray(late) || isAnnotation(late))) {
      throw misuse(`${label}: annotations go before the function. Write ${label}(name, [annotations], fn).`);
    }
    // Jest would take such an object for a timeout of 1 ms.
    if (isRecord(rest[1]))
      runner.file.warnOfMisuse(optionsProblem(label, rest.splice(1)[0] as Record<string, unknown>));
    const annotations = [...list];
    checkAnnotations(label, annotations);
    runner.declarer.declare({ kind, modifiers, table, name, annotations, rest, declaredAt: caller });
  };
}

function each(kind: Kind, modifiers: readonly string[], table: readonly unknown[]): AnyFunction {
  const [rows] = table;
  if (Array.isArray(rows) && rows.some(isRow))
    throw misuse(`${kind}.each does not know row(...). Use valueSource or methodSource.`);
  return declaring(kind, modifiers, requireRunner(kind).declarer.bindTable(kind, modifiers, table));
}

/** Frozen, since one copy serves every file. That is also how the runner tells these from Jest's own. */
function withModifiers(kind: Kind, modifiers: readonly string[], next: Modifiers): AnyFunction {
  const fn =
    modifiers.at(-1) === 'each'
      ? (...table: unknown[]): AnyFunction => each(kind, modifiers, table)
      : declaring(kind, modifiers);
  const members = Object.entries(next).map(([name, rest]) => [name, withModifiers(kind, [...modifiers, name], rest)]);
  return Object.freeze(Object.assign(fn, Object.fromEntries(members) as object));
}

/**
 * Jest's `test`, with an optional list of annotations. The function gets the source's arguments, then injected
 * values, then `done` if it asks for one more.
 * @example
 * test('exports to a pipe', [enabledOnOs('linux', 'mac'), inject(tempDir)], async (dir) => {});
 */
export const test = withModifiers('test', [], { ...FOCUSABLE, concurrent: FOCUSABLE, todo: {} }) as unknown as Test;

/** Another name for `test`. */
export const it: Test = test;

/**
 * Jest's `describe`, with an optional list of annotations. A source repeats the whole block.
 * @example
 * describe('orders', [tag('db')], () => {});
 */
export const describe = withModifiers('describe', [], { ...EACH, only: EACH, skip: EACH }) as unknown as Describe;
