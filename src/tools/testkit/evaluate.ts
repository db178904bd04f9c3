import { createRequire } from 'node:module';
import { join } from 'node:path';
import { checkAnnotations, isAnnotation } from '../../api/annotations/annotation';
import { checkNoSource, checkPlacement, hasSource } from '../../api/annotations/placement';
import type { Annotation } from '../../api/annotations/types';
import type { TestFile } from '../../api/test-file/test-file';
import { closeScope } from '../../engine/execution/callbacks';
import { Planner } from '../../engine/planning/planner';
import { currentAttempt } from '../../engine/state/attempt-record';
import type { Declared } from '../../engine/state/declared';
import { allUnder, type Plan } from '../../engine/state/plan';
import { CLOCK } from '../../settings/host/facts';
import { settingsAlone } from '../../settings/resolve';
import type { Profile } from '../../settings/types';
import { check, checkOptions } from '../../support/errors/checks';
import { misuse } from '../../support/errors/misuse';
import { captureRealm } from '../../support/system/realm';
import { instantOf } from '../../support/text/iso-date';

interface EvaluateOptions {
  /** The test's name. Default: `test`. */
  name?: string;
  /** The only environment variables that there are. Default: none. */
  env?: Record<string, string | undefined>;
  /** Properties, over this machine's host facts. `jupiter.properties` is not read. */
  properties?: Profile['properties'];
  /** The clock, as a date, ISO text or milliseconds since 1970. Default: the real one. */
  now?: Date | string | number;
  /** Other settings, such as `tags` or `deactivate`. */
  settings?: Profile;
  /** Annotations for a block around the test. */
  suite?: readonly Annotation[];
  /** The test file that paths are relative to. Default: one in the working folder. */
  filePath?: string;
}

/** What the planner decided for a test or a case. */
interface Decision {
  /** The title. */
  name: string;
  /** Whether it would run. */
  enabled: boolean;
  /** `failed` means that a condition or source went wrong, or that `failOnSkip` applies. */
  outcome: 'enabled' | 'disabled' | 'aborted' | 'deselected' | 'failed';
  reason: string | undefined;
  condition: string | undefined;
  error: Error | undefined;
  tags: string[];
  arguments: unknown[];
}

interface Evaluation extends Decision {
  /** The cases of a parameterized test. */
  cases: Decision[];
  /** What the run's summary would say. */
  warnings: string[];
}

type Parent = Declared & { readonly children: Declared[] };

function decisionOf({ name, verdict, applied, declared }: Plan): Decision {
  const { outcome = 'enabled', reason, condition, error } = verdict ?? {};
  return {
    name,
    enabled: !verdict,
    outcome,
    reason,
    condition,
    error: error as Error,
    tags: [...applied.tags],
    arguments: [...declared.args],
  };
}

function fileFor(options: EvaluateOptions, warnings: string[]): TestFile {
  const rootDir = process.cwd();
  const { env = {}, now, settings, filePath: path = join(rootDir, 'evaluate.test.js') } = options;
  check(now === undefined || instantOf(now) !== undefined, 'evaluate', 'now to be a date or milliseconds', now);
  if (settings?.fixtureEnv)
    throw misuse('evaluate: fixtureEnv needs a run of Jest. Pass env instead, or use runSuite.');
  const properties = {
    ...settings?.properties,
    ...options.properties,
    ...(now !== undefined && { [CLOCK]: instantOf(now) }),
  };
  return {
    path,
    rootDir,
    settings: settingsAlone({ ...settings, properties }, rootDir),
    realm: captureRealm(globalThis),
    probes: new Map(),
    env: () => env,
    originalEnv: env,
    setRealVariable: () => (): void => undefined,
    load: (specifier) => createRequire(path)(specifier) as unknown,
    runOwner(user): never {
      throw new Error(`${user} needs a run of Jest, and evaluate starts none. Use runSuite instead.`);
    },
    warn: (message) => warnings.push(message),
    warnOfMisuse: (message) => warnings.push(message),
    noteDataFile: () => undefined,
    noteSecrets: () => undefined,
    noteFixtureTime: () => undefined,
  };
}

/**
 * Plans one test with these annotations, in this process: its conditions, tags and cases. No hook or test runs.
 * @example
 * const { enabled, reason } = await evaluate([enabledOnOs('linux')], { properties: { 'os.name': 'windows' } });
 */
export async function evaluate(
  annotations: Annotation | readonly Annotation[],
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  checkOptions('evaluate', options, ['name', 'env', 'properties', 'now', 'settings', 'suite', 'filePath']);
  const warnings: string[] = [];
  const file = fileFor(options, warnings);
  const declare = (kind: Declared['kind'], name: string, list: readonly Annotation[], parent?: Parent): Parent => {
    checkAnnotations('evaluate', list);
    checkPlacement(list, kind === 'test' ? 'test' : 'suite', file.settings.knownTags);
    const declared = { kind, name, parent, children: [], annotations: list, parameterized: hasSource(list), args: [] };
    parent?.children.push(declared);
    return declared;
  };
  const root = declare('file', 'evaluate.test.js', []);
  const block = options.suite ? declare('describe', 'suite', options.suite, root) : root;
  checkNoSource('evaluate, in suite', block.annotations);
  const list = isAnnotation(annotations) || !Array.isArray(annotations) ? [annotations as Annotation] : annotations;
  const test = declare('test', options.name ?? 'test', list, block);

  const planner = new Planner(file);
  await planner.decide(root, undefined);
  for (const attempt of allUnder(planner.planOf(root)).reverse().map(currentAttempt)) {
    await closeScope({ attempt, timeout: file.settings.conditionTimeout, enterTestCode: () => undefined });
    if (attempt.errors.length > 0) throw attempt.errors[0];
  }
  const plan = planner.planOf(test);
  return { ...decisionOf(plan), cases: plan.children.map(decisionOf), warnings };
}
