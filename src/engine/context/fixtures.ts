import type { Context, Fixture } from '../../api/annotations/types';
import { misuse } from '../../support/errors/misuse';
import { checkFixture, SCOPES } from '../../api/fixtures/fixture';
import type { TreeNode } from '../state/plan';
import { closeWith, resourcesOf } from '../state/resources';

/** Makes the context for a fixture's setup, which remembers the fixtures that are waiting for it. */
type ContextMaker = (owner: TreeNode, waiting: readonly Fixture[]) => Context;

function ownerOf(node: TreeNode, { scope }: Fixture): TreeNode | undefined {
  if (scope === 'test') return node.kind === 'test' ? node : undefined;
  const path = node.path();
  // A parameterized test or block only groups its cases.
  return scope === 'file' ? path[0] : path.findLast((level) => level.declaredAs !== 'test' && !level.parameterized);
}

function checkUse(wanted: Fixture, waiting: readonly Fixture[]): void {
  if (waiting.includes(wanted)) {
    const cycle = [...waiting.slice(waiting.indexOf(wanted)), wanted].map(({ name }) => name).join(' → ');
    throw misuse(`These fixtures use each other in a cycle: ${cycle}. Move what they share into a third one.`);
  }
  const user = waiting.at(-1);
  if (!user || SCOPES.indexOf(user.scope) <= SCOPES.indexOf(wanted.scope)) return;
  throw misuse(
    `The fixture "${user.name}" (scope ${user.scope}) cannot use "${wanted.name}" (scope ${wanted.scope}), ` +
      'which closes sooner. Give them the same scope.',
  );
}

export async function useFixture<Value>(
  node: TreeNode,
  wanted: Fixture<Value>,
  waiting: readonly Fixture[],
  makeContext: ContextMaker,
): Promise<Value> {
  checkFixture('context.use', wanted);
  checkUse(wanted, waiting);
  const owner = ownerOf(node, wanted);
  if (!owner) {
    throw misuse(
      `The fixture "${wanted.name}" has scope test, but no test is running. Give it scope 'suite' or 'file'.`,
    );
  }
  const resources = resourcesOf(owner);
  const setUp = async (): Promise<Value> => {
    const value = await wanted.setup(makeContext(owner, [...waiting, wanted]));
    // Asked for again: a setup that outlived its test must still be closed, with the file.
    closeWith(resourcesOf(owner), `the fixture "${wanted.name}"`, value, node.file.realm);
    return value;
  };
  if (!resources.fixtures.has(wanted)) resources.fixtures.set(wanted, setUp());
  return resources.fixtures.get(wanted) as Promise<Value>;
}
