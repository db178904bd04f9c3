import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { andThen } from '../../../support/async/awaitable';
import { checkText } from '../../../support/errors/checks';
import { pathByVariable, variableHolding } from '../../../support/system/variables';
import { projectPath, resolveFromFile } from '../../../support/text/paths';
import type { Annotation, Context } from '../../annotations/types';
import { activeRunner } from '../../test-file/runner';
import { fileOf } from '../../test-file/test-file';
import { type Check, condition, type ConditionOptions, shareProbe } from '../condition';

/** Says where the file was looked for, without the value of any variable. */
function labelOf(written: string, absolute: string, context: Context): string {
  const variable = variableHolding(written, context.env);
  if (variable) return `the path in ${variable}`;
  const inProject = projectPath(fileOf(context).rootDir, absolute) || '.';
  return isAbsolute(written) && /^(?:\.\.(?:\/|$)|\w:)/.test(inProject)
    ? pathByVariable(written, context.env)
    : inProject;
}

function onFile(caller: string, path: string, options: ConditionOptions | undefined): Annotation {
  checkText(caller, 'the path of a file or folder', path);
  const env = activeRunner()?.file.env() ?? process.env;
  const exists: Check = (context) => {
    const absolute = resolveFromFile(path, fileOf(context));
    return andThen(
      shareProbe(context, `file ${absolute}`, () => existsSync(absolute)),
      (holds) => ({ holds, reason: `${labelOf(path, absolute, context)} ${holds ? 'exists' : 'does not exist'}` }),
    );
  };
  return condition(caller, exists, options, [variableHolding(path, env) ?? pathByVariable(path, env)]);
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
