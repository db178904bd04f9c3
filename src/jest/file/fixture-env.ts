/* Puts the values of run and worker fixtures into a file's `process.env`, before anything of the file is loaded. */
import type { TestResult } from '@jest/test-result';
import type { RunOwner } from '../../api/test-file/run-owner';
import { sayNow } from '../../engine/results/say-now';
import { secretsIn } from '../../engine/results/secrets';
import type { WithResult } from '../../engine/results/types';
import { askOwner, valueOf } from '../../engine/shared/shared-value';
import { skipVerdictUnder } from '../../engine/state/skips';
import { fixtureEnvFor } from '../../settings/tags/of-file';
import { abortOf, type Skip } from '../../support/errors/abort';
import { isRecord } from '../../support/errors/checks';
import { explain, kindOf, stopError } from '../../support/errors/misuse';
import { unmocked } from '../../support/loading/unmocked';
import { projectPath } from '../../support/text/paths';
import { whyUntracked } from '../config/own-extractor';
import { abortedResult } from '../not-loaded';
import { reporterOptions } from '../our-reporter';
import type { JestFile } from './jest-file';

/** By name, each variable's value and the fixture that gave it. No message may hold a value. */
type Variables = Map<string, { readonly value: string; readonly from: string }>;

function checkTexts(value: unknown, fixture: string): asserts value is Record<string, string> {
  if (!isRecord(value))
    throw stopError(
      `fixtureEnv: ${fixture} gave ${kindOf(value)}. Return an object of texts, such as { DATABASE_URL: url }.`,
    );
  const bad = Object.keys(value).find((name) => typeof value[name] !== 'string');
  if (bad !== undefined)
    throw stopError(`fixtureEnv: ${fixture} gave ${kindOf(value[bad])} for ${bad}. Give a text, or leave it out.`);
}

async function addVariables(variables: Variables, reference: string, owner: RunOwner, file: JestFile): Promise<void> {
  const { scope, ...found } = await owner.findFixture(reference).catch((error: unknown) => {
    throw explain(`fixtureEnv cannot use ${reference}`, error);
  });
  const problem = whyUntracked(found.module, file.globalConfig, file.config, true);
  if (problem) file.warn(problem);
  const from = `the fixture "${found.name}" (${reference})`;
  const texts = valueOf(await askOwner(owner, file, scope, { ...found, retry: undefined }), { scope });
  checkTexts(texts, from);
  await owner.noteSecrets(secretsIn(texts));
  for (const [name, value] of Object.entries(texts)) {
    const earlier = variables.get(name);
    if (earlier && earlier.value !== value) {
      throw stopError(
        `fixtureEnv: ${earlier.from} and ${from} give ${name} different values, and this file's tags match both. ` +
          'Set it in one of them, or change their keys.',
      );
    }
    variables.set(name, { value, from });
  }
}

function skipped(file: JestFile, skip: Skip): TestResult {
  const { path, config, globalConfig, settings, tags } = file;
  const { outcome, error } = skipVerdictUnder(settings, 'aborted', skip);
  if (outcome === 'failed') throw error;
  if (!file.planOnly && !reporterOptions(globalConfig))
    sayNow(`Skipped ${projectPath(config.rootDir, path)}: ${skip.reason}`, settings);
  const notes = {
    warnings: [...file.warnings],
    fixtureEnvKeys: file.fixtureEnvKeys,
    fixtureTimes: file.fixtureTimes.take(),
  };
  return unmocked(() => abortedResult(config, path, { ...skip, tags }, notes));
}

/** Gives the result of `runFile`, or of a file that is skipped because a fixture has aborted. */
export async function withFixtureEnv(file: JestFile, runFile: () => Promise<TestResult>): Promise<TestResult> {
  const variables: Variables = new Map();
  try {
    const owner = file.runOwner('fixtureEnv');
    for (const { reference } of fixtureEnvFor(file.tags, file.settings))
      await addVariables(variables, reference, owner, file);
  } catch (error) {
    const abort = abortOf(error);
    if (abort) return skipped(file, abort);
    throw error;
  }
  // Child processes inherit Node's own variables, and not Jest's copy of them.
  const undoers = [...variables].map(([name, { value }]) => {
    file.env()[name] = value;
    return file.setRealVariable(name, value);
  });
  return runFile().finally(() => undoers.forEach((undo) => undo()));
}

/** A tag on a test comes too late for `fixtureEnv`, which is a likely reason for that test to fail. */
export function warnOfTagsOnTests(file: JestFile, results: readonly (WithResult & { status: string })[]): void {
  const failed = results.filter(({ status }) => status === 'failed');
  for (const { tags } of failed.flatMap(({ jupiter }) => fixtureEnvFor(jupiter?.tags ?? file.tags, file.settings))) {
    if (!tags || file.fixtureEnvKeys.includes(tags.source)) continue;
    file.warn(
      `a test that failed matches "${tags.source}" in fixtureEnv, but only the file's own tags count there. ` +
        'If it needs those variables, tag the file in its docblock or through fileTags.',
    );
  }
}
