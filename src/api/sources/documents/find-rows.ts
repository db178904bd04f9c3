import { show } from '../../../support/errors/misuse';
import { suggest } from '../../../support/errors/suggest';
import { counted } from '../../../support/text/lines';

export type Members<Node> = readonly Node[] | ReadonlyMap<string, Node> | undefined;

/** A JSON or YAML document, as far as finding its rows needs. */
export interface Tree<Node> {
  /** How messages name it. */
  readonly label: string;
  readonly root: Node;
  /** It may then have no rows. */
  readonly isOneOfMany: boolean;
  /** What to do, besides `at`, about a document that is no list. */
  readonly listFix: string;
  membersOf(node: Node): Members<Node>;
  kindOf(node: Node): string;
}

function isList<Node>(members: Members<Node>): members is readonly Node[] {
  return Array.isArray(members);
}

function stepsOf(at: string): string[] {
  if (!at.startsWith('/')) return at === '' ? [] : [at];
  return at
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function pointerTo(steps: readonly string[]): string {
  return steps.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

function whyMissing<Node>(tree: Tree<Node>, node: Node, step: string): string {
  const members = tree.membersOf(node);
  if (step === '') return 'has no empty key. Remove the extra /, or write a / in a key as ~1.';
  if (!members) return `is ${tree.kindOf(node)}. Shorten the pointer.`;
  if (isList(members))
    return `is a list of ${counted(members.length, 'item')}. Give a position from 0, or drop ${show(step)}.`;
  const [first = '', ...rest] = step.split(/[./#]/).filter(Boolean);
  const isPath = first !== step && members.has(first);
  const fix = isPath ? `Write a path as "${pointerTo([first, ...rest])}".` : suggest(step, [...members.keys()]);
  return `has no key ${show(step)}. ${fix}`;
}

/** Suggests the first list that lies directly inside. */
function fixForNoList<Node>(tree: Tree<Node>, node: Node, steps: readonly string[]): string {
  const members = tree.membersOf(node);
  const key = isList(members) ? undefined : [...(members ?? [])].find(([, each]) => isList(tree.membersOf(each)))?.[0];
  const general = steps.length > 0 ? 'Point at a list of rows.' : tree.listFix;
  if (key === undefined) return general;
  const at = steps.length === 0 && /^[^/]/.test(key) ? key : pointerTo([...steps, key]);
  return `${general} For the list under ${show(key)}, pass { at: ${show(at)} }.`;
}

/** The list that `at` points to, and its rows. */
export function findRows<Node>(tree: Tree<Node>, at = ''): { list: Node; rows: readonly Node[] } {
  const steps = stepsOf(at);
  let node = tree.root;
  for (const [depth, step] of steps.entries()) {
    const members = tree.membersOf(node);
    const next = isList(members) ? members[/^(?:0|[1-9]\d*)$/.test(step) ? Number(step) : -1] : members?.get(step);
    if (next === undefined) {
      const holder = depth === 0 ? 'its top level' : pointerTo(steps.slice(0, depth));
      throw new Error(`${tree.label} has nothing at ${show(at)}: ${holder} ${whyMissing(tree, node, step)}`);
    }
    node = next;
  }
  const rows = tree.membersOf(node);
  const where = at === '' ? '' : ` at ${show(at)}`;
  if (!isList(rows))
    throw new Error(`${tree.label} holds ${tree.kindOf(node)}${where}. ${fixForNoList(tree, node, steps)}`);
  if (rows.length === 0 && !tree.isOneOfMany)
    throw new Error(`${tree.label} holds an empty array${where}, so it gave no cases. Add a row.`);
  return { list: node, rows };
}
