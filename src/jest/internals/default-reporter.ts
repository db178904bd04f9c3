import { fromCore } from './running-jest';

/** By these, Jest tells that a coding agent reads its output. */
export const AGENT_VARIABLES: readonly string[] = [
  ...['AI_AGENT', 'AUGMENT_AGENT', 'CLAUDE_CODE', 'CLAUDECODE', 'CODEX_SANDBOX', 'CODEX_THREAD_ID'],
  ...['CURSOR_AGENT', 'GEMINI_CLI', 'GOOSE_PROVIDER', 'OPENCODE', 'REPL_ID'],
];

/** The reporter that Jest would choose. It chooses only for a config that names none, and ours names one. */
export function defaultReporter(): 'agent' | 'default' {
  const isAgent = AGENT_VARIABLES.some((name) => process.env[name]);
  return isAgent && 'AgentReporter' in Object(fromCore()?.('@jest/reporters')) ? 'agent' : 'default';
}
