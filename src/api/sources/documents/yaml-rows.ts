/* Makes rows of parsed YAML. It is loaded late, as the parser is. */
import { isScalar, type Scalar } from 'yaml';
import type { Realm } from '../../../support/system/realm';
import { digitLoss } from '../../../support/text/digits';
import type { DataFile } from '../data-file';
import { findRows } from './find-rows';
import type { Misread } from './options';
import { isBlockList, YamlFile, type YamlNode } from './yaml-tree';

export interface YamlRow {
  /** The place that a failing case names. */
  readonly origin: string;
  /** A new copy each time, which shares nothing with any other. */
  read(): unknown;
}

interface Reading {
  readonly realm: Realm;
  readonly misread: Misread;
  warn(message: string): void;
}

const OWN_TAG = 'tag:yaml.org,2002:';

function checkNumber(node: Scalar, value: number, file: YamlFile, misread: Misread): void {
  const { source = '' } = node;
  const written = source.replaceAll('_', '');
  const isDecimal = /^[+-]?[\d.]+(?:e[+-]?\d+)?$/i.test(written) && node.format !== 'OCT';
  const isUnsafe = Number.isInteger(value) && !Number.isSafeInteger(value);
  const loss = isDecimal ? digitLoss(written) : isUnsafe && 'value';
  if (loss) misread(loss, () => `${file.placeOf(node)}: ${source} would lose digits, and be read as ${value}`);
  else if (/^[+-]?0\d+$/.test(source) && !node.tag)
    misread('zero', () => `${file.placeOf(node)}: ${source} is read as the number ${value}`);
}

function scalarValue(node: Scalar, file: YamlFile, { realm, misread }: Reading): unknown {
  const { value } = node;
  if (typeof value === 'number') checkNumber(node, value, file, misread);
  if (ArrayBuffer.isView(value)) return realm.Uint8Array.from(value as Uint8Array);
  // Only a timestamp is an object, and only `<<` a symbol.
  if (typeof value === 'object' && value !== null) return new realm.Date(Number(value));
  return typeof value === 'symbol' ? node.source : value;
}

function valueOf(given: YamlNode, file: YamlFile, reading: Reading): unknown {
  const node = file.resolve(given);
  if (!node) return null;
  if (isScalar(node)) return scalarValue(node, file, reading);
  const { realm } = reading;
  const read = (each: unknown): unknown => valueOf(each as YamlNode, file, reading);
  const { tag, items } = node as { tag?: string; items: { key: unknown; value: unknown }[] };
  if (tag === `${OWN_TAG}set`) return new realm.Set(items.map(({ key }) => read(key)));
  if (tag === `${OWN_TAG}omap`) return new realm.Map(items.map(({ key, value }) => [read(key), read(value)]));
  const members = file.membersOf(node);
  if (Array.isArray(members)) return realm.Array.from(members, read);
  return realm.Object.fromEntries([...(members as Map<string, YamlNode>)].map(([key, value]) => [key, read(value)]));
}

/** A file of documents may have only one. A mapping with a list in it is more likely to need `at`. */
function isMarkedRow(root: YamlNode, file: YamlFile): boolean {
  const members = file.membersOf(root);
  return (
    file.hasMarkers && members instanceof Map && ![...members.values()].some((each) => isBlockList(each as YamlNode))
  );
}

/** One of several documents is a row, as a line of JSON Lines is. A list with dashes holds rows, as it would alone. */
function rowNodes(file: YamlFile, label: string, at: string | undefined, { warn }: Reading): YamlNode[] {
  const { documents } = file;
  if (documents.length === 0) throw new Error(`${label} is empty, so it gave no cases. Add a row.`);
  const isAlone = documents.length === 1;
  const isFlatList = (root: YamlNode): boolean =>
    isBlockList(root) && (file.membersOf(root) as YamlNode[]).every((item) => isScalar(item));
  if (!isAlone && !at && documents.every(isFlatList)) {
    warn(
      `${label} has several lists of single values, and each value is read as a row. ` +
        'If that is meant, remove the --- between them. If each list is one row, write it as [a, b].',
    );
  }
  return documents.flatMap((root) => {
    if (!at && (isAlone ? isMarkedRow(root, file) : !isBlockList(root))) return [root];
    const tree = {
      label: isAlone ? label : file.originOf(root),
      root: root as YamlNode,
      isOneOfMany: !isAlone,
      listFix: 'Give a list of rows, each starting with "- ".',
      membersOf: file.membersOf.bind(file),
      kindOf: file.kindOf.bind(file),
    };
    return findRows(tree, at).rows;
  });
}

export function yamlRows(data: DataFile, at: string | undefined, reading: Reading): YamlRow[] {
  const file = new YamlFile(data);
  const nodes = rowNodes(file, data.label, at, reading);
  const blank = nodes.find((node) => isScalar(node) && node.value === null && !node.source);
  if (blank) reading.warn(`${file.originOf(blank)}: this row is empty, and is read as null. Remove it, or write null.`);
  return nodes.map((node) => ({
    origin: file.originOf(node),
    read: (): unknown => valueOf(node, file, reading),
  }));
}
