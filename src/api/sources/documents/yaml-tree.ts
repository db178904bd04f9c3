/* Parses YAML and checks its shape. This file loads the parser, so it is itself loaded late. */
import {
  type Alias,
  isAlias,
  isCollection,
  isMap,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseAllDocuments,
  Scalar,
  type ScalarTag,
  type YAMLError,
} from 'yaml';
import { show } from '../../../support/errors/misuse';
import type { DataFile } from '../data-file';
import type { Members } from './find-rows';

/** The parser's own limit counts the uses of an anchor, and so refuses a hundred rows that share their defaults. */
const MOST_VALUES_FROM_ALIASES = 5_000_000;

/** A list may hold bare pairs, as `!!omap` and `!!pairs` do, and a key may have no value. */
export type YamlNode = Node | Pair | null;

const FIXES: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  TAG_RESOLVE_FAILED: "Only YAML's own tags are read. Remove it, or put the value in quotes.",
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put text that holds ": " in quotes.',
};
const MISREADINGS = ['TAG_RESOLVE_FAILED', 'BAD_COLLECTION_TYPE'];

/** The parser lacks `!!float 1`. */
const WHOLE_FLOAT: ScalarTag = { tag: 'tag:yaml.org,2002:float', default: true, test: /^[-+]?\d+$/, resolve: Number };

/** As in text that was copied from a web page. YAML takes these for letters. */
const SPECIAL_SPACE = /^(?:[\w-]+:)?[\u00a0\u3000]/;

function isMergeKey(key: unknown): boolean {
  return isScalar(key) && key.source === '<<' && key.type === Scalar.PLAIN;
}

export function isBlockList(node: YamlNode): boolean {
  return isSeq(node) && !node.flow;
}

export class YamlFile {
  /** The top value of each document that is not empty. */
  readonly documents: Node[] = [];
  /** Whether a document starts with `---`. */
  readonly hasMarkers: boolean;
  private readonly label: string;
  private readonly text: string;
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, Node>();
  private readonly targets = new Map<Alias, Node>();
  /** How many values an anchored node has once its aliases are copied. Missing while it is being measured. */
  private readonly sizes = new Map<Node, number>();
  private valuesFromAliases = 0;

  constructor({ label, text }: DataFile) {
    this.label = label;
    // The parser takes a lone CR for text.
    this.text = text.replace(/\r\n?/g, '\n');
    this.hasMarkers = /^---(?:\s|$)/m.test(this.text);
    // Its own search for repeated keys takes quadratic time.
    const options = { lineCounter: this.lines, prettyErrors: false, uniqueKeys: false, customTags: [WHOLE_FLOAT] };
    for (const { errors, warnings, contents } of parseAllDocuments(this.text, options)) {
      const problem = errors[0] ?? warnings.find(({ code }) => MISREADINGS.includes(code));
      if (problem) throw this.syntaxError(problem);
      this.anchors.clear();
      this.measure(contents);
      if (contents && !(isScalar(contents) && contents.value === null && !contents.source))
        this.documents.push(contents);
    }
  }

  /** `file:line`. */
  originOf(node: YamlNode): string {
    return `${this.label}:${this.lines.linePos(this.offsetOf(node)).line}`;
  }

  placeOf(node: YamlNode): string {
    return this.placeAt(this.offsetOf(node));
  }

  /** What an alias stands for. Any other node stands for itself. */
  resolve(node: YamlNode): YamlNode {
    return isAlias(node) ? (this.targets.get(node) as Node) : node;
  }

  membersOf(given: YamlNode): Members<YamlNode> {
    const node = this.resolve(given);
    if (isSeq(node)) return node.items as YamlNode[];
    if (isPair(node)) return this.entriesOf([node]);
    return isMap(node) ? this.entriesOf(node.items) : undefined;
  }

  kindOf(given: YamlNode): string {
    const node = this.resolve(given);
    if (!node || (isScalar(node) && node.value === null)) return 'nothing';
    return isScalar(node) ? `a single ${typeof node.value}` : 'a mapping';
  }

  /** A mapping's own keys win over those that `<<` brings, and an earlier mapping there over a later one. */
  private entriesOf(pairs: readonly Pair[]): Map<string, YamlNode> {
    const entries = new Map<string, YamlNode>();
    for (const { key, value } of pairs as Pair<YamlNode, YamlNode>[]) {
      if (!isMergeKey(key)) entries.set(this.keyOf(key), value);
      else for (const [name, each] of this.mergedBy(key, value)) if (!entries.has(name)) entries.set(name, each);
    }
    return entries;
  }

  private mergedBy(key: YamlNode, value: YamlNode): [string, YamlNode][] {
    const target = this.resolve(value);
    return (isSeq(target) ? (target.items as YamlNode[]) : [target]).flatMap((each) => {
      const mapping = this.resolve(each);
      if (isMap(mapping)) return [...this.entriesOf(mapping.items)];
      throw new Error(
        `${this.placeOf(key)}: << needs a mapping, or a list of them. For a key of that name, write "<<".`,
      );
    });
  }

  /** As it is written, so that the key `1.10` does not become "1.1". */
  private keyOf(given: YamlNode): string {
    const key = this.resolve(given);
    if (isCollection(key)) throw new Error(`${this.placeOf(given)}: a key must be text. Put it in quotes.`);
    return isScalar(key) ? (key.source ?? '') : '';
  }

  /** Links each alias to its anchor and counts values, without copying any. */
  private measure(node: YamlNode): number {
    if (isPair(node)) return this.measure(node.key as YamlNode) + this.measure(node.value as YamlNode);
    if (!node) return 1;
    if (isAlias(node)) return this.measureAlias(node);
    if (isScalar(node) && node.type === Scalar.PLAIN && SPECIAL_SPACE.test(node.source ?? '')) {
      throw new Error(
        `${this.placeOf(node)}: this line has a special space. Use plain spaces, or put the text in quotes.`,
      );
    }
    if (node.anchor) this.anchors.set(node.anchor, node);
    const items = isCollection(node) ? (node.items as YamlNode[]) : [];
    const size = items.reduce((total, item) => total + this.measure(item), 1);
    if (isMap(node)) this.checkKeys(node.items as Pair<YamlNode>[]);
    if (node.anchor) this.sizes.set(node, size);
    return size;
  }

  private measureAlias(alias: Alias): number {
    const refusal = (problem: string): Error => new Error(`${this.placeOf(alias)}: *${alias.source} ${problem}`);
    const target = this.anchors.get(alias.source);
    if (!target) throw refusal(`has no &${alias.source} before it. Add one, or put the text in quotes.`);
    const size = this.sizes.get(target);
    if (size === undefined) throw refusal('is inside its own anchor, so the value would never end. Remove it.');
    if ((this.valuesFromAliases += size) > MOST_VALUES_FROM_ALIASES)
      throw refusal(`takes the file's aliases past the limit of ${MOST_VALUES_FROM_ALIASES} values. Use fewer.`);
    this.targets.set(alias, target);
    return size;
  }

  private checkKeys(pairs: readonly Pair<YamlNode>[]): void {
    const seen = new Set<string>();
    for (const { key, value } of pairs.filter((pair) => !isMergeKey(pair.key))) {
      const name = this.keyOf(key);
      if (value === null && isScalar(key) && key.type === Scalar.PLAIN && name.includes(':')) {
        throw new Error(`${this.placeOf(key)}: ${show(name)} is read as one key. Put a space after the colon.`);
      }
      if (seen.has(name))
        throw new Error(
          `${this.placeOf(key)}: the key ${show(name)} is there twice. Remove one, or start a new row with "- ".`,
        );
      seen.add(name);
    }
  }

  private offsetOf(node: YamlNode): number {
    return isPair(node) ? this.offsetOf(node.key as YamlNode) : (node?.range?.[0] ?? 0);
  }

  private placeAt(offset: number): string {
    const { line, col } = this.lines.linePos(offset);
    return `${this.label}:${line}, column ${col}`;
  }

  private syntaxError({ code, message, pos }: YAMLError): Error {
    const nearby = this.text
      .slice(this.text.lastIndexOf('\n', pos[0] - 1) + 1)
      .split('\n', 2)
      .join('\n');
    const hasOtherSpace = /^ *\t|(?:^ *|:)[\u00a0\u3000]/m.test(nearby);
    const fix = hasOtherSpace
      ? 'Indent with spaces, and use no tab or special space there.'
      : (FIXES[code] ?? 'Correct the syntax.');
    return new Error(`${this.placeAt(pos[0])}: this YAML cannot be read. ${message.replace(/\.$/, '')}. ${fix}`);
  }
}
