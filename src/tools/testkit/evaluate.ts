import { createRequire } from 'node:module';
import { join } from 'node:path';
import { checkAnnotations, isAnnotation } from '../../api/annotations/annotation';
import { checkNoSource, checkPlacement, hasSource } from '../../api/annotations/placement';
import type { Annotation } from '../../api/annotations/types';
import { check, checkOptions } from '../../support/errors/checks';
import { closeResources } from '../../engine/execution/callbacks';
import type { TestFile } from '../../api/test-file/test-file';
import { CLOCK } from '../../settings/host/facts';
import { captureRealm } from '../../support/system/realm';
import { plan } from '../../engine/planning/planner';
import { Selection } from '../../engine/planning/selection/selection';
import { settingsAlone } from '../../settings/resolve';
import type { Profile } from '../../settings/types';
import { instantOf } from '../../support/text/iso-date';
import { TreeNode } from '../../engine/state/plan';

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

function decisionOf({ name, verdict, applied, args }: TreeNode): Decision {
  const { outcome = 'enabled', reason, condition, error } = verdict ?? {};
  return {
    name,
    enabled: !verdict,
    outcome,
    reason,
    condition,
    error: error as Error,
    tags: [...applied.tags],
    arguments: [...args],
  };
}

function fileFor(options: EvaluateOptions, warnings: string[]): TestFile {
  const rootDir = process.cwd();
  const { env = {}, now, settings, filePath: path = join(rootDir, 'evaluate.test.js') } = options;
  check(now === undefined || instantOf(now) !== undefined, 'evaluate', 'now to be a date or milliseconds', now);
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
    load: (specifier) => createRequire(path)(specifier) as unknown,
    warn: (message) => warnings.push(message),
    noteDataFile: () => undefined,
    noteSecrets: () => undefined,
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
  const place = (node: TreeNode, list: readonly Annotation[]): TreeNode => {
    checkAnnotations('evaluate', list);
    checkPlacement(list, node.declaredAs === 'test' ? 'test' : 'suite', file.settings.knownTags);
    if (node.parent) node.parent.children = [node];
    return Object.assign(node, { annotations: list, parameterized: hasSource(list) });
  };
  const root = new TreeNode('file', 'evaluate.test.js', undefined, file);
  const block = options.suite ? place(new TreeNode('describe', 'suite', root, file), options.suite) : root;
  checkNoSource('evaluate, in suite', block.annotations);
  const list = isAnnotation(annotations) || !Array.isArray(annotations) ? [annotations as Annotation] : annotations;
  const test = place(new TreeNode('test', options.name ?? 'test', block, file), list);

  await plan(root, new Selection(file.settings, undefined));
  for (const node of root.all().reverse()) {
    await closeResources({ node, timeout: file.settings.conditionTimeout, enter: () => undefined });
    if (node.errors.length > 0) throw node.errors[0];
  }
  return { ...decisionOf(test), cases: test.children.map(decisionOf), warnings };
}
