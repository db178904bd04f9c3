import { check, checkFunction, checkText } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { nearest, suggest } from '../../support/errors/suggest';
import { annotation, isAnnotation } from './annotation';
import type { Annotation, Extension } from './types';

export type Member = Exclude<keyof Extension, 'name'>;

export const MEMBERS: readonly Member[] = [
  'transform',
  'displayName',
  'condition',
  'configure',
  'beforeAll',
  'beforeEach',
  'beforeTestExecution',
  'afterTestExecution',
  'afterEach',
  'afterAll',
  'aroundTest',
  'aroundHook',
  'handleTestError',
  'handleHookError',
  'shouldRetry',
  'onResult',
];

function methodNames(extension: object): string[] {
  const names: string[] = [];
  for (let level = extension; Object.getPrototypeOf(level) !== null; level = Object.getPrototypeOf(level) as object) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (typeof value === 'function' && name !== 'constructor') names.push(name);
    }
  }
  return names;
}

function checkExtension(extension: Extension): void {
  const isObject = typeof extension === 'object' && extension !== null;
  check(isObject, 'extendWith', 'an extension object (call a factory, or construct a class)', extension);
  if (isAnnotation(extension))
    throw misuse(`extendWith: ${extension.name} is an annotation. Put it in the list itself.`);
  checkText('extendWith', 'the extension to have a name', extension.name);
  const caller = `extendWith(${extension.name})`;
  const present = MEMBERS.filter((member) => extension[member] !== undefined);
  for (const member of present) checkFunction(caller, `${member} to be a function`, extension[member]);

  // A class may have helper methods, so there only a near miss is taken for a slip.
  const isLiteral = Object.getPrototypeOf(Object.getPrototypeOf(extension) ?? Object.prototype) === null;
  const absent = MEMBERS.filter((member) => !present.includes(member));
  for (const name of methodNames(extension).filter((method) => !MEMBERS.includes(method as Member))) {
    if (name.startsWith('_') || (!isLiteral && nearest(name, absent) === undefined)) continue;
    throw misuse(`${caller}: unknown member "${name}". ${suggest(name, MEMBERS)} Start a helper's name with "_".`);
  }
}

/**
 * Registers extensions on a test, block or file. One object registered twice on a path runs once.
 * @example
 * annotate(extendWith({ name: 'clean database', beforeEach: () => database.truncate() }));
 */
export function extendWith<const List extends readonly Extension[]>(...extensions: List): Annotation {
  if (extensions.length === 0) throw misuse('extendWith: expected at least one extension.');
  extensions.forEach(checkExtension);
  return annotation('extendWith', { extensions });
}

/** `extendWith` for a built-in, which `findAnnotation` and `transform` know by its extension's name. */
export function builtIn(extension: Extension, attributes?: object, subjects?: readonly string[]): Annotation {
  return annotation(extension.name, { extensions: [extension], attributes, subjects });
}
