import { jestCommand } from '../../jest/config/find-package';
import { checkVariables } from '../../settings/resolve';
import { messageOf } from '../../support/errors/misuse';
import { auditCommand } from './audit-command';
import { type ParsedFlags, parseFlags } from './flags';
import { HELP } from './help';
import { asPlan } from './plan-command';

/** Returns how to start Jest, or nothing when the command is done. */
function prepare(args: string[]): ParsedFlags | undefined {
  const [command, ...others] = args;
  if (args.includes('--help') || args.includes('-h')) return void process.stdout.write(HELP);
  if (command === 'audit') return void (process.exitCode = auditCommand(others));
  const flags = command === 'plan' ? asPlan(parseFlags(others, process.env)) : parseFlags(args, process.env);
  checkVariables({ ...process.env, ...flags.variables });
  return flags;
}

/** Jest runs in this very process, so its exit code, signals, terminal and Node's flags are simply its own. */
export function main(args: string[]): void {
  let jest: string;
  try {
    const flags = prepare(args);
    if (!flags) return;
    jest = jestCommand(process.cwd());
    Object.assign(process.env, flags.variables);
    process.argv = [process.execPath, jest, ...flags.rest];
  } catch (error) {
    process.stderr.write(`${messageOf(error)}\n`);
    process.exitCode = args[0] === 'audit' ? 2 : 1;
    return;
  }
  require(jest);
}
