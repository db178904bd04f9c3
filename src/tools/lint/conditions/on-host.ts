/* Finds the built-in for an expression about the host, by working it out for every host that there is. */
import type { Node } from 'estree';
import { ARCHITECTURES, canonicalName, SYSTEMS } from '../../../settings/host/systems';
import type { Bindings } from '../code/bindings';
import { keyOf, methodCall, textIn } from '../code/syntax';
import { evaluate, UNKNOWN } from './evaluate';

/** A call of one of our conditions. */
export interface BuiltIn {
  readonly name: string;
  /** A string is quoted, and `code` is written as it is. */
  readonly args: readonly (string | { readonly code: string } | BuiltIn)[];
}

const PLATFORMS = ['linux', 'darwin', 'win32', 'aix', 'sunos', 'freebsd', 'openbsd'];
/** Node's other platforms, which are all `other` to us. */
const OTHER_PLATFORMS = ['android', 'cygwin', 'haiku', 'netbsd'];
const MAJORS = Array.from({ length: 200 }, (_, major) => major);

/** Whether the test runs where the fact has a value. `undefined` if the expression needs more than that fact. */
type Runs = (value: unknown) => boolean | undefined;

function reads(fact: string, node: Node, bindings: Bindings): boolean {
  const isCall = node.type === 'CallExpression' && node.arguments.length === 0;
  return bindings.pathOf(isCall ? node.callee : node)?.join() === `${isCall ? 'os' : 'process'},${fact}`;
}

/** Such as `parseInt(process.versions.node)` or `Number(process.versions.node.split('.')[0])`. */
function readsMajor(node: Node, bindings: Bindings): boolean {
  const isVersion = (each: Node): boolean => bindings.pathOf(each)?.join() === 'process,versions,node';
  const isFirstPart = (given: Node): boolean => {
    const part = bindings.valueOf(given);
    if (part.type !== 'MemberExpression' || keyOf(part) !== undefined) return false;
    const split = methodCall(bindings.valueOf(part.object));
    const isFirst = part.property.type === 'Literal' && part.property.value === 0;
    return (
      isFirst &&
      split?.name === 'split' &&
      split.args.length === 1 &&
      textIn(split.args[0]) === '.' &&
      isVersion(split.receiver)
    );
  };
  if (node.type === 'UnaryExpression') return node.operator === '+' && isFirstPart(node.argument);
  if (node.type !== 'CallExpression') return false;
  const [text, radix] = node.arguments;
  const callee = bindings.pathOf(node.callee)?.join('.') ?? '';
  if (!text || (radix && (radix.type !== 'Literal' || radix.value !== 10))) return false;
  return /^(?:Number\.)?parseInt$/.test(callee)
    ? isVersion(text) || isFirstPart(text)
    : callee === 'Number' && isFirstPart(text);
}

function among(stem: string, known: readonly string[], others: readonly string[], runs: Runs): BuiltIn | undefined {
  const elsewhere = new Set(others.map(runs));
  const [runsElsewhere] = elsewhere;
  const exceptions = known.filter((value) => runs(value) !== runsElsewhere);
  if (elsewhere.size > 1 || runsElsewhere === undefined || exceptions.length === 0) return undefined;
  const args = exceptions.map((value) => canonicalName(SYSTEMS, value) ?? value);
  return { name: `${runsElsewhere ? 'disabled' : 'enabled'}${stem}`, args };
}

/** For one unbroken run of majors, or all but one such run. */
function amongMajors(runs: Runs): BuiltIn | undefined {
  const answers = MAJORS.map(runs);
  const [from, to, ...more] = MAJORS.filter((major) => major > 0 && answers[major] !== answers[major - 1]);
  if (answers.includes(undefined) || from === undefined || more.length > 0) return undefined;
  if (to === undefined) {
    return { name: 'enabledOnNode', args: [{ code: answers[0] ? `{ max: ${from - 1} }` : `{ min: ${from} }` }] };
  }
  const code = to === from + 1 ? String(from) : `{ min: ${from}, max: ${to - 1} }`;
  return { name: answers[0] ? 'disabledOnNode' : 'enabledOnNode', args: [{ code }] };
}

/** The built-in that lets a test run exactly where `condition` is truthy, or with `negated`, where it is not. */
export function onHost(condition: Node, negated: boolean, bindings: Bindings): BuiltIn | undefined {
  const runsBy =
    (isFact: (node: Node) => boolean): Runs =>
    (value) => {
      const answer = evaluate(condition, bindings, (node) => (isFact(node) ? value : UNKNOWN));
      return answer === UNKNOWN ? undefined : Boolean(answer) !== negated;
    };
  return (
    among(
      'OnOs',
      PLATFORMS,
      OTHER_PLATFORMS,
      runsBy((node) => reads('platform', node, bindings)),
    ) ??
    among(
      'OnArch',
      ARCHITECTURES.names,
      ['another'],
      runsBy((node) => reads('arch', node, bindings)),
    ) ??
    amongMajors(runsBy((node) => readsMajor(node, bindings)))
  );
}
