import type { Test } from '@jest/test-result';
import { runningJest } from '../circus/locate';
import { rememberProjects } from '../config/known-projects';
import { resolveSettings } from '../settings/resolve';

type Sequencer = new (...args: unknown[]) => { sort(tests: Test[]): Test[] | Promise<Test[]> };

const JestSequencer = (runningJest(process.cwd()).fromConfig('@jest/test-sequencer') as { default: Sequencer }).default;

/**
 * Jest's own order. A sequencer is the one place that sees every project's config before `globalSetup` and before any
 * file, so bad settings stop the run here, with one message.
 */
class CheckingSequencer extends JestSequencer {
  override sort(tests: Test[]): Test[] | Promise<Test[]> {
    const configs = [...new Set(tests.map(({ context }) => context.config))];
    for (const config of configs) resolveSettings(config, process.env);
    rememberProjects(configs);
    return super.sort(tests);
  }
}

export = CheckingSequencer;
