import { existsSync } from 'node:fs';
import { andThen } from '../../../support/async/awaitable';
import { checkText } from '../../../support/errors/checks';
import { variableHolding } from '../../../support/system/variables';
import { resolveFromFile } from '../../../support/text/paths';
import type { Annotation } from '../../annotations/types';
import { activeRunner } from '../../test-file/runner';
import { fileOf } from '../../test-file/test-file';
import { type Check, condition, type ConditionOptions } from '../condition';
import { shareProbe } from '../probe';

function onFile(caller: string, path: string, options: ConditionOptions | undefined): Annotation {
  checkText(caller, 'the path of a file or folder', path);
  const subject = variableHolding(path, activeRunner()?.file.env() ?? process.env) ?? path;
  const exists: Check = (context) => {
    const absolute = resolveFromFile(path, fileOf(context));
    const variable = subject === path ? variableHolding(path, context.env) : subject;
    const label = variable ? `the path in ${variable}` : path;
    return andThen(
      shareProbe(context, `file ${absolute}`, () => existsSync(absolute)),
      (holds) => ({ holds, reason: `${label} ${holds ? 'exists' : 'does not exist'}` }),
    );
  };
  return condition(caller, exists, options, [subject]);
}

/**
 * Runs only where a file or folder exists.
 * @param path Relative to the test file, or starting with `<rootDir>`.
 */
export function enabledIfFile(path: string, options?: ConditionOptions): Annotation {
  return onFile('enabledIfFile', path, options);
}

/** Skips where a file or folder exists. */
export function disabledIfFile(path: string, options?: ConditionOptions): Annotation {
  return onFile('disabledIfFile', path, options);
}
