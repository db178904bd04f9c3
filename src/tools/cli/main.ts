import { projectsJest } from '../../jest/config/find-package';
import { checkVariables } from '../../settings/resolve';
import { messageOf } from '../../support/errors/misuse';
import { lazy } from '../../support/loading/lazy';
import { withLinesApart } from './file-lines';
import { type ParsedFlags, parseFlags } from './flags';
import { helpFor } from './help';
import { asPlan } from './plan-command';

const audit = lazy((): typeof import('./audit-command') => require('./audit-command'));
const merge = lazy((): typeof import('./merge-command') => require('./merge-command'));

function fail(error: unknown, exitCode: number): void {
  process.stderr.write(`${messageOf(error)}\n`);
  process.exitCode = exitCode;
}

function startMerge(args: string[]): void {
  // Until it has given its verdict, as a config or a transformer may leave nothing to wait for.
  process.exitCode = 2;
  merge()
    .mergeCommand(args)
    .then(
      (code) => (process.exitCode = code),
      (error: unknown) => fail(error, 2),
    );
}

/** Returns how to start Jest, or nothing when the command is done. */
function prepare(args: string[]): ParsedFlags | undefined {
  const [command, ...others] = args;
  if (args.includes('--help') || args.includes('-h')) return void process.stdout.write(helpFor(command));
  if (command === 'audit') return void (process.exitCode = audit().auditCommand(others));
  if (command === 'merge') return void startMerge(others);
  const given = withLinesApart(parseFlags(command === 'plan' ? others : args, process.env));
  const flags = command === 'plan' ? asPlan(given) : given;
  checkVariables({ ...process.env, ...flags.variables });
  return flags;
}

/** Jest runs in this very process, so its exit code, signals, terminal and Node's flags are simply its own. */
export function main(args: string[]): void {
  let jest: string;
  try {
    const flags = prepare(args);
    if (!flags) return;
    jest = projectsJest(process.cwd()).resolve('bin/jest');
    Object.assign(process.env, flags.variables);
    process.argv = [process.execPath, jest, ...flags.rest];
  } catch (error) {
    return fail(error, args[0] === 'audit' ? 2 : 1);
  }
  require(jest);
}
