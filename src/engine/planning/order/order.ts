import { suggest } from '../../../support/errors/suggest';
import type { Plan } from '../../state/plan';
import { failure } from '../../state/verdict';
import type { PlanDraft } from '../draft';
import { cycleIn, cyclicGroups, inPostOrder } from './cycles';

/** Longer cycles are cut in messages, and all their members get one message. */
const MOST_LINKS = 10;

const nameIndexes = new WeakMap<readonly Plan[], Map<string, Plan[]>>();

/** A test or block and its siblings that have a name, as written or as displayed. */
function siblingsNamed(plan: Plan, name: string): readonly Plan[] {
  const siblings = plan.parent?.children ?? [];
  let index = nameIndexes.get(siblings);
  if (!index) {
    nameIndexes.set(siblings, (index = new Map()));
    for (const sibling of siblings) {
      for (const key of new Set([sibling.name, sibling.declared.name])) {
        if (!index.has(key)) index.set(key, []);
        index.get(key)?.push(sibling);
      }
    }
  }
  return index.get(name) ?? [];
}

export function dependenciesOf<Sibling extends Plan>(plan: Sibling): Sibling[] {
  return (plan.options.dependsOn ?? []).flatMap((name) => siblingsNamed(plan, name) as Sibling[]);
}

function cycleProblem(group: readonly Plan[], start: Plan): string {
  const names = cycleIn(group, start, dependenciesOf).map(({ name }) => `"${name}"`);
  if (names.length > MOST_LINKS) names.splice(MOST_LINKS - 1, names.length - MOST_LINKS, '…');
  return `these form a cycle: ${names.join(' → ')}. Remove one link.`;
}

function cycleProblems(siblings: readonly Plan[]): Map<Plan, string> {
  const problems = new Map<Plan, string>();
  for (const group of cyclicGroups(siblings, dependenciesOf)) {
    const shared = group.length > MOST_LINKS ? cycleProblem(group, group.at(-1) as Plan) : undefined;
    for (const plan of group) problems.set(plan, shared ?? cycleProblem(group, plan));
  }
  return problems;
}

function dependencyProblem(plan: Plan, cycle: string | undefined): string | undefined {
  const unknown = plan.options.dependsOn?.find((name) => siblingsNamed(plan, name).length === 0);
  if (unknown !== undefined) {
    const names = plan.parent?.children.flatMap((sibling) => (sibling === plan ? [] : sibling.name)) ?? [];
    return `no sibling is named "${unknown}". ${suggest(unknown, names)}`;
  }
  if (cycle) return cycle;
  // Jest starts a block's concurrent tests together, at the place of the first.
  if (plan.kind === 'test' && plan.concurrent) return 'a concurrent test cannot wait for another. Run it in sequence.';
  return undefined;
}

/** Fails each child whose `dependsOn` cannot be met in any order. */
export function checkDependencies(block: PlanDraft): void {
  const dependents = (block.parent ? block.children : [block, ...block.children]).filter(
    ({ options }) => options.dependsOn,
  );
  const cycles = cycleProblems(dependents);
  for (const child of dependents) {
    const problem = dependencyProblem(child, cycles.get(child));
    if (problem) child.ruleOut(failure(new Error(`dependsOn: ${problem}`)));
  }
}

export function hasOrder(block: Plan): boolean {
  const isPlaced = ({ options }: Plan): boolean => options.order !== undefined || options.dependsOn !== undefined;
  return block.options.shuffle === false || block.children.some(isPlaced);
}

/** Puts a block's children, as declared or as shuffled, in the order that their annotations ask for. */
export function inRunOrder(block: Plan, children: readonly Plan[]): Plan[] {
  const place = ({ options }: Plan): number => options.order ?? Number.MAX_VALUE;
  const sorted = (block.options.shuffle === false ? block.children : children).toSorted((a, b) => place(a) - place(b));
  return inPostOrder(sorted, dependenciesOf);
}
