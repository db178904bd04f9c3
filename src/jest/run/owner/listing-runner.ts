import type { Test } from '@jest/test-result';
import type { Listener, Runner } from '../../internals/jest-runner';
import { standInResult } from '../../not-loaded';

/** Takes the place of a runner of another kind under `plan`. That one could only be asked by letting it run. */
export class ListingRunner implements Runner {
  readonly supportsEventEmitters = true;
  private readonly listeners = new Map<string, Listener>();

  constructor(private readonly name: string) {}

  on(name: string, listener: Listener): () => void {
    this.listeners.set(name, listener);
    return () => void this.listeners.delete(name);
  }

  async runTests(tests: Test[]): Promise<void> {
    const jupiter = { outcome: 'passed', reason: `it has its own runner, ${this.name}`, tags: [] } as const;
    for (const test of tests)
      await this.listeners.get('test-file-success')?.([test, standInResult(test.context.config, test.path, jupiter)]);
  }
}
