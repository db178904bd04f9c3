/* Finds annotations that do nothing, since no test or block of ours has them. */
import { isAnnotation, noteAttached, partsOf, takeUnattached } from '../../../api/annotations/annotation';
import type { TestFile } from '../../../api/test-file/test-file';
import { textOfFile } from '../../../support/loading/files';
import {
  calleeName,
  child,
  children,
  identifierName,
  isCall,
  literalText,
  mayBeVariable,
  type Node,
  parse,
  type Place,
  placesIn,
} from '../../../support/loading/syntax';

const LATE_LIST =
  "comes after the function, where Jest ignores it. Import test and describe from 'jest-jupiter', and put the list after the name.";

/** Jest's own `test` takes a list after the function for a timeout. */
export function noteListAsTimeout(timeout: unknown, file: TestFile): void {
  const first: unknown = Array.isArray(timeout) ? timeout[0] : timeout;
  if (!isAnnotation(first)) return;
  noteAttached([timeout].flat());
  file.warnOfMisuse(`${first.name}(...) ${LATE_LIST}`);
}

/** The variables that the file has from us. Another library may have an `inject` or a `retry` too. */
function namesFromUs(places: readonly Place[]): Set<unknown> {
  const isUs = (node: Node | undefined): boolean =>
    literalText(node && isCall(node) ? children(node, 'arguments')[0] : node) === 'jest-jupiter';
  const isFromUs = ({ node, parent, field }: Place): boolean =>
    field !== 'init' && (isUs(child(node, 'source') ?? child(node, 'init')) || (!!parent && isFromUs(parent)));
  return new Set(places.filter((place) => mayBeVariable(place) && isFromUs(place)).map(({ node }) => node['name']));
}

/** As in `describe(name, () => {}, [tag('db')])`. */
function isInLateList({ parent: list }: Place): boolean {
  const given = list?.node.type === 'ArrayExpression' && list.parent ? children(list.parent.node, 'arguments') : [];
  return given.at(-1) === list?.node && /Function/.test(given.at(-2)?.type ?? '');
}

/**
 * A shared module makes annotations that not every file uses. So one that is left over counts only if the test file calls
 * a function of its name as a statement, or after the function of a block.
 */
export function noteDroppedAnnotations(file: TestFile): void {
  const isDefined = new Map(takeUnattached().map((each) => [each.name, !!partsOf(each).factory]));
  const source = isDefined.size > 0 ? textOfFile(file.path) : '';
  const program = [...isDefined.keys()].some((name) => source.includes(`${name}(`)) && parse(file.path, source);
  const places = program ? placesIn(program) : [];
  const ours = namesFromUs(places);
  for (const place of places.toSorted((a, b) => a.node.loc.start.line - b.node.loc.start.line)) {
    const name = (isCall(place.node) && calleeName(place.node)) || '';
    const isLate = isDefined.has(name) && isInLateList(place);
    if (!isLate && !(isDefined.has(name) && place.parent?.node.type === 'ExpressionStatement')) continue;
    const receiver = child(child(place.node, 'callee') as Node, 'object');
    if (!(receiver ? ours.has(identifierName(receiver)) : isDefined.get(name) || ours.has(name))) continue;
    const problem = isLate
      ? LATE_LIST
      : 'is attached to nothing. Put it in the list of a test, or pass it to annotate(...).';
    file.warnOfMisuse(`${name}(...) on line ${place.node.loc.start.line} ${problem}`);
  }
}
