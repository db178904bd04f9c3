import { andThen, type Awaitable } from '../../../support/async/awaitable';
import { NO_TIMEOUT, unlessDebugging } from '../../../support/async/deadline';
import { checkText, isStringList } from '../../../support/errors/checks';
import { kindOf, misuse } from '../../../support/errors/misuse';
import { findOnPath } from '../../../support/system/programs';
import { type Exit, runProgram } from '../../../support/system/run-program';
import { pathByVariable, variableHolding } from '../../../support/system/variables';
import { withRootDir } from '../../../support/text/paths';
import type { Annotation, Context } from '../../annotations/types';
import { activeRunner } from '../../test-file/runner';
import { fileOf } from '../../test-file/test-file';
import { checkConditionOptions, condition, type ConditionOptions, type Finding, shareProbe } from '../condition';

interface CommandOptions extends ConditionOptions {
  /** Runs the program with these arguments, without a shell. It must exit with 0. Default: it is not run. */
  args?: readonly string[];
}

/** Only words and flags are shown, since any other argument, such as `-pword`, may hold a password. */
function commandLine(name: string, args: readonly string[], { env }: Context): string {
  const isPlain = (arg: string): boolean =>
    /^(?:-[a-z]|(?:--)?[a-z][a-z-]{0,23})$/i.test(arg) && !variableHolding(arg, env);
  return [pathByVariable(name, env), ...args.map((arg) => (isPlain(arg) ? arg : '…'))].join(' ');
}

function findingOf(exit: Exit, line: string, ms: number): Finding {
  if (exit.kind === 'hung') {
    throw new Error(
      `"${line}" did not end within ${ms} ms, and was killed. If it needs longer, raise the conditionTimeout setting.`,
    );
  }
  if (exit.kind === 'exited') return { holds: exit.code === 0, reason: `"${line}" exited with ${exit.code}` };
  const what = exit.kind === 'signalled' ? 'was ended by' : 'could not be started:';
  return { holds: false, reason: `"${line}" ${what} ${exit.cause}` };
}

function run(name: string, path: string, args: readonly string[], context: Context): Awaitable<Finding> {
  if (process.platform === 'win32' && /\.(?:bat|cmd)$/i.test(path)) {
    throw new Error(
      `${pathByVariable(name, context.env)} is a batch file, which only a shell can run. Name the program behind it, or drop args.`,
    );
  }
  const { rootDir, settings } = fileOf(context);
  // Its timer is set before that of the condition, so the program is killed first.
  const ms = Math.min(unlessDebugging(settings.conditionTimeout), NO_TIMEOUT);
  const program = { path, args: args.map((arg) => withRootDir(arg, rootDir)), env: { ...context.env }, cwd: rootDir };
  const exit = shareProbe(context, `run ${JSON.stringify(program)}`, () => runProgram(program, ms));
  return andThen(exit, (ended) => findingOf(ended, commandLine(name, args, context), ms));
}

function checkArguments(caller: string, args: unknown): void {
  if (args === undefined || isStringList(args)) return;
  const position = Array.isArray(args) ? args.findIndex((arg) => typeof arg !== 'string') : -1;
  const given = Array.isArray(args) ? `item ${position + 1} is ${kindOf(args[position])}` : `it is ${kindOf(args)}`;
  throw misuse(`${caller}: args must be a list of texts, as in ['info'], but ${given}.`);
}

function presence(name: string, holds: boolean, { env }: Context): Finding {
  const [yes, no] = /[\\/]/.test(name)
    ? ['can be run', 'is missing or cannot be run']
    : ['is on PATH', 'is not on PATH'];
  return { holds, reason: `the command ${pathByVariable(name, env)} ${holds ? yes : no}` };
}

function onCommand(caller: string, name: string, options: CommandOptions = {}): Annotation {
  checkText(caller, 'the name of a program', name);
  if (/\s-/.test(name))
    throw misuse(`${caller}: expected the name of a program alone, with its arguments in { args }.`);
  checkConditionOptions(caller, options, ['args']);
  const { args: given, ...rest } = options;
  checkArguments(caller, given);
  const args = given && [...given];
  const ask = (context: Context): Awaitable<Finding> => {
    const { env } = context;
    const sought = withRootDir(name, fileOf(context).rootDir);
    const found = shareProbe(context, `command ${sought} ${env['PATH']} ${env['PATHEXT']}`, () =>
      findOnPath(sought, env),
    );
    return andThen(found, (path) => {
      if (path !== undefined && args) return run(name, path, args, context);
      return presence(name, path !== undefined, context);
    });
  };
  return condition(caller, ask, rest, [pathByVariable(name, activeRunner()?.file.env() ?? process.env)]);
}

/**
 * Runs only where a program is on `PATH`. With `args` the program is started, and must exit with 0.
 * @example
 * enabledIfCommand('docker', { args: ['info'] })
 */
export function enabledIfCommand(name: string, options?: CommandOptions): Annotation {
  return onCommand('enabledIfCommand', name, options);
}

/** Skips where a program is on `PATH` and, given `args`, exits with 0. */
export function disabledIfCommand(name: string, options?: CommandOptions): Annotation {
  return onCommand('disabledIfCommand', name, options);
}
