/*
 * A worker process sends a file's results as one string, and crashes if that is too long. So very large attachments go
 * by way of the disk, and our reporter puts them back.
 */
import type { AssertionResult, TestResult } from '@jest/test-result';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { WithResult } from '../engine/results/types';
import { unmocked } from '../support/loading/unmocked';
import { makeTempFolder, removeTempFolder } from '../support/system/temp-folder';

/** Half of the longest string. */
export const MOST_ATTACHED_CHARACTERS = 2 ** 28;

interface WithSpill {
  jupiterSpill?: { readonly folder: string; readonly fileNumbers: readonly number[] };
}

function attachmentsOf({ testResults }: TestResult): { base64: string }[] {
  return testResults.flatMap(({ jupiter }: AssertionResult & WithResult) => jupiter?.attachments ?? []);
}

export function spillAttachments(result: TestResult & WithSpill): void {
  const attachments = attachmentsOf(result);
  if (attachments.reduce((sum, { base64 }) => sum + base64.length, 0) <= MOST_ATTACHED_CHARACTERS) return;
  const { path: folder } = makeTempFolder('jupiter-attachments-');
  // A block's attachment is in the result of each of its tests.
  const distinct = new Map([...new Set(attachments)].map((attachment, number) => [attachment, number]));
  for (const [attachment, number] of distinct) {
    unmocked(() => writeFileSync(join(folder, String(number)), attachment.base64));
    attachment.base64 = '';
  }
  result.jupiterSpill = { folder, fileNumbers: attachments.map((attachment) => distinct.get(attachment) as number) };
}

export function restoreAttachments(result: TestResult & WithSpill): void {
  if (!result.jupiterSpill) return;
  const { folder, fileNumbers } = result.jupiterSpill;
  const contents: string[] = [];
  for (const [position, attachment] of attachmentsOf(result).entries()) {
    const number = fileNumbers[position] as number;
    attachment.base64 = contents[number] ??= readFileSync(join(folder, String(number)), 'latin1');
  }
  delete result.jupiterSpill;
  removeTempFolder(folder);
}
