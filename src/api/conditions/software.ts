import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { andThen } from '../../support/async/awaitable';
import { check, checkText } from '../../support/errors/checks';
import { unmocked } from '../../support/loading/unmocked';
import { isOnPath } from '../../support/system/programs';
import type { Annotation, Context } from '../annotations/types';
import { type Check, condition, type ConditionOptions } from './condition';
import { shareProbe } from './probe';

function isInstalled(name: string, { filePath }: Context): boolean {
  const { resolve } = createRequire(filePath);
  try {
    resolve(name);
    return true;
  } catch {
    // A package of types, programs or ES modules alone has nothing for require to resolve.
    return (resolve.paths(name) ?? []).some((folder) => existsSync(join(folder, name, 'package.json')));
  }
}

function command(caller: string, name: string): Check {
  checkText(caller, 'the name of a program', name);
  check(!/\s-/.test(name), caller, 'the name of a program, without arguments', name);
  return (context) =>
    andThen(
      shareProbe(context, `command ${name} ${context.env['PATH']} ${context.env['PATHEXT']}`, () =>
        isOnPath(name, context.env),
      ),
      (holds) => ({ holds, reason: `the command ${name} is ${holds ? '' : 'not '}on PATH` }),
    );
}

function installed(caller: string, name: string): Check {
  checkText(caller, 'the name of a package', name);
  return (context) =>
    andThen(
      shareProbe(context, `package ${name} ${unmocked(() => dirname(context.filePath))}`, () =>
        isInstalled(name, context),
      ),
      (holds) => ({ holds, reason: `the package ${name} is ${holds ? '' : 'not '}installed` }),
    );
}

/** Runs only where a program is on `PATH`. The program is not started. */
export function enabledIfCommand(name: string, options?: ConditionOptions): Annotation {
  return condition('enabledIfCommand', command('enabledIfCommand', name), options, [name]);
}

/** Skips where a program is on `PATH`. */
export function disabledIfCommand(name: string, options?: ConditionOptions): Annotation {
  return condition('disabledIfCommand', command('disabledIfCommand', name), options, [name]);
}

/** Runs only where a package resolves from the test file. The package is not loaded. */
export function enabledIfInstalled(name: string, options?: ConditionOptions): Annotation {
  return condition('enabledIfInstalled', installed('enabledIfInstalled', name), options, [name]);
}

/** Skips where a package resolves from the test file. */
export function disabledIfInstalled(name: string, options?: ConditionOptions): Annotation {
  return condition('disabledIfInstalled', installed('disabledIfInstalled', name), options, [name]);
}
