/* Tells a skip from any other `if`, by what its condition looks at. */
import type { Scope, SourceCode } from 'eslint';
import type { Identifier, Node } from 'estree';
import { Bindings, requiredBy, variableNamed } from '../code/bindings';
import { membersAfter } from '../code/test-calls';
import { wordsOfName } from '../code/words';

const OF_PROCESS = /^(?:env|platform|arch|versions?|release|features|gete?[ug]id)$/;
/** What is imported cannot be seen, so its name has to say it. */
const HOST_WORD =
  /^(?:win(?:32|dows)?|mac(?:os)?|osx|darwin|linux|unix|posix|wsl|platform|arch|arm64|ci|env|docker|skip|skipped)$/;
const CAPABILITY = /^(?:has|supports|can)[A-Z]/;
const PROBE = /^(?:exists|access|exec(?:File)?|spawn)Sync$/;

function isImported({ defs: [definition] }: Scope.Variable): boolean {
  return (
    definition?.type === 'ImportBinding' || (definition?.type === 'Variable' && !!requiredBy(definition.node.init))
  );
}

/** The code that gives a variable its values. What a test awaits or constructs is its own work. */
function originsOf({ defs, references }: Scope.Variable): Node[] {
  const functions = defs.flatMap((definition) => (definition.type === 'FunctionName' ? definition.node : []));
  const values = references.flatMap(({ writeExpr }) => (writeExpr as Node | null | undefined) ?? []);
  return [...functions, ...values.filter(({ type }) => !/^(?:Await|New)Expression$/.test(type))];
}

function namesHost(name: Identifier, bindings: Bindings): boolean {
  const [root, member] = bindings.pathOf(membersAfter(name).last) ?? [];
  if (root === 'os') return member !== 'tmpdir' && member !== 'EOL';
  if (root === 'process') return OF_PROCESS.test(member ?? '');
  return PROBE.test(name.name) || wordsOfName(name.name).some((word) => HOST_WORD.test(word));
}

/** Whether an expression reads the host or the environment, itself or through the file's variables and functions. */
export function readsHost(condition: Node, source: SourceCode): boolean {
  const bindings = new Bindings(source);
  const reached = new Set([condition]);
  for (const node of reached) {
    for (const { range } of source.getTokens(node)) {
      const name = source.getNodeByRangeIndex(range[0]);
      if (name?.type !== 'Identifier') continue;
      if (namesHost(name, bindings)) return true;
      const variable = source.text[range[0] - 1] === '.' ? undefined : variableNamed(name.name, name, source);
      if (variable && isImported(variable) && CAPABILITY.test(name.name)) return true;
      for (const origin of variable ? originsOf(variable) : []) reached.add(origin);
    }
  }
  return false;
}
