/* Says in plain words that a condition is true or false, as a person would in a reason. */
import type { SourceCode } from 'eslint';
import type { BinaryExpression, CallExpression, Node } from 'estree';
import { Bindings } from '../code/bindings';
import { keyOf, methodCall, textIn, unwrapped } from '../code/syntax';
import { wordsOfName } from '../code/words';

const LONGEST_CODE = 80;
/** Such a name says less than the value that it was given. */
const VAGUE = /^(?:should )?(?:skip|run|on|ok|cond|condition|enabled|disabled|flag)(?: tests?)?$/;

const LOOKS_PLURAL = /^((?:[a-z]+ )*[a-z]{3,}[^\Waeiosuw]s) is (?!.*set$)/;
const STATE = '(ready|up|running|reachable|available|unavailable|missing|online|offline|[a-z]{3,}ed)';

/** For the words of a name: what to say where it is true, and where it is not. `$1` is the pattern's group. */
const PHRASES: readonly (readonly [RegExp, ifTrue: string, ifFalse: string])[] = [
  [/^(?:should |is )?(?:skip|skipped|disabled)(?: tests?)?$/, 'it is switched off', 'it is not switched off'],
  [/^(?:should )?skip (?!reason)(\w+)(?: tests?)?$/, '$1 tests are switched off', '$1 tests are not switched off'],
  [/^(?:should |is )?(?:run|on|enabled)(?: tests?)?$/, 'it is switched on', 'it is not switched on'],
  [/^(?:should )?run (\w+)(?: tests?)?$/, '$1 tests are switched on', '$1 tests are not switched on'],
  [/^(?:supports (.+)|(?:has )?(.+) support)$/, '$1$2 is supported', '$1$2 is not supported'],
  [/^can (.+)/, 'this host can $1', 'this host cannot $1'],
  [/^(?:(?:has|have) (.+)|(.+) exists)$/, '$1$2 is available', '$1$2 is not available'],
  [new RegExp(`^(?:is )?${STATE}$`), 'it is $1', 'it is not $1'],
  [new RegExp(`^(?:is )?(.+?)(?: is)? ${STATE}$`), '$1 is $2', '$1 is not $2'],
  [/^(?:is|on|in) ci$/, 'this is CI', 'this is not CI'],
  [/^(?:is|on) (win\w*|mac|mac ?os|darwin|linux|unix|posix|bun|deno)$/, 'this is $1', 'this is not $1'],
];

const RELATIONS: Readonly<Record<string, readonly [ifTrue: string, ifFalse: string]>> = {
  '==': ['is', 'is not'],
  '!=': ['is not', 'is'],
  '<': ['is below', 'is at least'],
  '<=': ['is at most', 'is above'],
  '>': ['is above', 'is at most'],
  '>=': ['is at least', 'is below'],
};

function oneOf(items: readonly string[]): string {
  return [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' or ');
}

export class Wording {
  private readonly bindings: Bindings;

  constructor(private readonly source: SourceCode) {
    this.bindings = new Bindings(source);
  }

  /** As in "docker is not available". What has no plain words is quoted as code. */
  of(given: Node, isTrue: boolean): string {
    const node = unwrapped(given);
    if (node.type === 'UnaryExpression' && node.operator === '!') return this.of(node.argument, !isTrue);
    if (node.type === 'LogicalExpression') {
      const joint = (node.operator === '&&') === isTrue ? ' and ' : ' or ';
      const isOtherKind = (side: Node): boolean => side.type === 'LogicalExpression' && side.operator !== node.operator;
      return [node.left, node.right]
        .map((side) => (isOtherKind(side) ? `(${this.of(side, isTrue)})` : this.of(side, isTrue)))
        .join(joint);
    }
    const plain =
      this.ofVariable(node, isTrue) ??
      (node.type === 'BinaryExpression' ? this.ofComparison(node, isTrue) : undefined) ??
      (node.type === 'CallExpression' ? this.ofCall(node, isTrue) : this.ofName(node, isTrue));
    const code = this.source.getText(node).replace(/\s+/g, ' ');
    return (
      plain?.replace(LOOKS_PLURAL, '$1 are ') ??
      `${code.length > LONGEST_CODE ? `${code.slice(0, LONGEST_CODE)}…` : code} is ${isTrue}`
    );
  }

  private variableIn(node: Node): string | undefined {
    const [root, member, name, ...rest] = this.bindings.pathOf(node) ?? [];
    return root === 'process' && member === 'env' && rest.length === 0 ? name : undefined;
  }

  private ofVariable(node: Node, isTrue: boolean): string | undefined {
    const name = this.variableIn(node);
    return name && `${name} is ${isTrue ? 'set' : 'not set'}`;
  }

  /** The last name in `a.b` or `a.b()`, as words. */
  private subject(given: Node): string | undefined {
    const node = unwrapped(given);
    if (node.type === 'CallExpression') return node.arguments.length === 0 ? this.subject(node.callee) : undefined;
    const name = node.type === 'MemberExpression' ? keyOf(node) : node.type === 'Identifier' ? node.name : undefined;
    if (name === 'length' && node.type === 'MemberExpression')
      return this.subject(node.object)?.replace(/^/, 'the length of ');
    return this.variableIn(node) ?? (name && (wordsOfName(name).join(' ') || undefined));
  }

  private value(given: Node): string | undefined {
    const node = this.bindings.valueOf(given);
    return node.type === 'Literal' && node.value !== '' ? String(node.value) : undefined;
  }

  private phrase(words: string | undefined, isTrue: boolean): string | undefined {
    const found = PHRASES.find(([pattern]) => words && pattern.test(words));
    return found && words?.replace(found[0], found[isTrue ? 1 : 2]);
  }

  private ofName(node: Node, isTrue: boolean): string | undefined {
    if (node.type === 'MemberExpression' && keyOf(node) === 'length')
      return this.subject(node.object)?.concat(isTrue ? ' is not empty' : ' is empty');
    const [words, value] = [this.subject(node), this.bindings.valueOf(node)];
    if (VAGUE.test(words ?? '') && value !== node && value.type !== 'Literal') return this.of(value, isTrue);
    const isValue = words !== undefined && node.type !== 'CallExpression' && !words.startsWith('is ');
    return (
      this.phrase(words, isTrue) ??
      (isValue ? `${this.source.getText(node)} is ${isTrue ? 'set' : 'not set'}` : undefined)
    );
  }

  private ofComparison({ left, right, operator }: BinaryExpression, isTrue: boolean): string | undefined {
    const relation = RELATIONS[operator.slice(0, 2)]?.[isTrue ? 0 : 1];
    const other = this.source.getText(right) === 'undefined' ? 'undefined' : this.value(right);
    const isOfType = left.type === 'UnaryExpression' && left.operator === 'typeof';
    const subject = this.subject(isOfType ? left.argument : left);
    if (!relation || !subject) return undefined;
    const isAbsence = other === 'undefined' || other === 'null';
    if (isOfType && !isAbsence && other !== 'function') return undefined;
    if (isOfType || isAbsence) return `${subject} is ${(relation === 'is') === isAbsence ? 'not ' : ''}available`;
    const object = other ?? this.subject(right)?.replace(/^/, 'the given ');
    return object && `${subject} ${relation} ${object}`;
  }

  private ofCall(call: CallExpression, isTrue: boolean): string | undefined {
    const [first, ...others] = call.arguments as Node[];
    if (!first) return this.ofName(call, isTrue);
    if (others.length > 0) return undefined;
    const [name, method, text] = [this.subject(call.callee), methodCall(call), textIn(first)];
    if (name === 'boolean') return this.of(first, isTrue);
    if (name === 'exists sync') return (text ?? this.subject(first))?.concat(isTrue ? ' exists' : ' does not exist');
    if (method?.name === 'includes') return this.ofInclusion(method.receiver, first, isTrue);
    const [, thing] = /^(?:has|is)? ?(.*?) ?(?:exists|available|installed)?$/.exec(name ?? '') ?? [];
    return text && thing !== name ? this.phrase(`has ${thing} ${text}`.replace('  ', ' '), isTrue) : undefined;
  }

  private ofInclusion(whole: Node, part: Node, isTrue: boolean): string | undefined {
    const list = this.bindings.valueOf(whole);
    const items = list.type === 'ArrayExpression' ? list.elements.map((item) => item && this.value(item)) : [];
    const [subject, text] = [this.subject(part), this.value(part)];
    if (subject && items.length > 0 && items.every(Boolean))
      return `${subject} is ${isTrue ? '' : 'not '}${oneOf(items as string[])}`;
    const object = text ?? subject;
    return object && this.subject(whole)?.concat(isTrue ? ' includes ' : ' does not include ', object);
  }
}
