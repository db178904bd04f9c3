import type { TestCaseResult } from '@jest/test-result';
import type { JupiterResult } from '../../../engine/results/types';
import type { CircusBlock, CircusTest } from '../../internals/circus/shapes';
import type { SendMessage } from '../../internals/runtime';
import { MOST_ATTACHED_CHARACTERS } from '../../spilled-attachments';
import type { JestFile } from '../jest-file';

function blockNames({ name, parent }: CircusBlock): string[] {
  return parent ? [...blockNames(parent), name] : [];
}

function isResultOf({ title, ancestorTitles }: TestCaseResult, test: CircusTest): boolean {
  return test.name === title && blockNames(test.parent).join('\0') === ancestorTitles.join('\0');
}

/** Adds `jupiter` to the results that circus sends as each test ends, which reporters get in `onTestCaseResult`. */
export function withJupiterField(send: SendMessage, file: JestFile): SendMessage {
  // A message does not hold its test, and several concurrent ones can end before the first is sent.
  const ended: CircusTest[] = [];
  file.afterEachResult = (test): void => void ended.push(test);
  let attached = 0;
  const ofFile = (): JupiterResult | undefined =>
    file.tags.length > 0 ? { outcome: 'passed', tags: [...file.tags] } : undefined;

  const withinLimit = (jupiter: JupiterResult): JupiterResult => {
    const { attachments = [], ...rest } = jupiter;
    const size = attachments.reduce((sum, { base64 }) => sum + base64.length, 0);
    if (attached + size > MOST_ATTACHED_CHARACTERS) return rest;
    attached += size;
    return jupiter;
  };

  return (name, args) => {
    if (name !== 'test-case-result') return send(name, args);
    const [path, result] = args as [string, TestCaseResult];
    const position = ended.findIndex((test) => isResultOf(result, test));
    const [test] = position < 0 ? [] : ended.splice(position, 1);
    const jupiter = test && (file.run ? file.run.resultSoFar(test) : ofFile());
    return send(name, jupiter ? [path, { ...result, jupiter: withinLimit(jupiter) }] : args);
  };
}
