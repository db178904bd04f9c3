import type { Context, Fixture } from '../../api/annotations/types';
import { abortOf } from '../../support/errors/abort';
import { check, checkFunction, checkText } from '../../support/errors/checks';
import { TEST_FILE, type TestFile } from '../../api/test-file/test-file';
import { CLOCK, readProperty } from '../../settings/host/facts';
import { isMetadataValue } from '../../api/metadata/annotations';
import { metadataText } from '../../api/metadata/evaluate';
import type { Published, TreeNode } from '../state/plan';
import { resourcesOf } from '../state/resources';
import { findAttributes } from './find';
import { useFixture } from './fixtures';
import { storeOf } from './store';

function publishedOf(node: TreeNode): Published {
  node.file.noteSecrets();
  return (node.published ??= { entries: [], attachments: [] });
}

/** A live view of a node. Its methods are getters, so that they can be destructured and cost nothing until used. */
class NodeContext implements Context {
  readonly #node: TreeNode;
  readonly #waiting: readonly Fixture[];

  constructor(node: TreeNode, waiting: readonly Fixture[]) {
    this.#node = node;
    this.#waiting = waiting;
  }

  get [TEST_FILE](): TestFile {
    return this.#node.file;
  }

  get name(): string {
    return this.#node.name;
  }

  get fullName(): string {
    return this.#node.fullName;
  }

  get filePath(): string {
    return this.#node.file.path;
  }

  get kind(): Context['kind'] {
    return this.#node.kind;
  }

  get parent(): Context | undefined {
    return this.#node.parent && contextOf(this.#node.parent);
  }

  get tags(): readonly string[] {
    return this.#node.file.realm.Array.from(this.#node.applied.tags);
  }

  get arguments(): readonly unknown[] {
    this.#node.argsWereRead = true;
    return this.#node.file.realm.Array.from(this.#node.args);
  }

  get repetition(): Context['repetition'] {
    const { data, file } = this.#node;
    return data?.repetition && Object.assign(new file.realm.Object(), data.repetition);
  }

  get attempt(): number {
    return this.#node.attempt;
  }

  get error(): unknown {
    return this.#node.errors.find((error) => !abortOf(error));
  }

  get concurrent(): boolean {
    return this.#node.kind === 'test' && this.#node.concurrent;
  }

  get env(): Context['env'] {
    return this.#node.file.env();
  }

  get findAnnotation(): Context['findAnnotation'] {
    return (factory) => findAttributes(this.#node, factory).at(-1) as never;
  }

  get findAnnotations(): Context['findAnnotations'] {
    return (factory) => this.#node.file.realm.Array.from(findAttributes(this.#node, factory)) as never;
  }

  get property(): Context['property'] {
    return (name) => readProperty(this.#node.file.settings.properties, name);
  }

  get now(): Context['now'] {
    return () => new this.#node.file.realm.Date(this.property(CLOCK) as string);
  }

  get store(): Context['store'] {
    return (namespace) => storeOf(this.#node, namespace);
  }

  get use(): Context['use'] {
    return (fixture) =>
      useFixture(this.#node, fixture, this.#waiting, (owner, waiting) => new NodeContext(owner, waiting));
  }

  get onClose(): Context['onClose'] {
    return (close) => {
      checkFunction('context.onClose', 'a function', close);
      const owner = this.#waiting.at(-1);
      const what = owner ? `the fixture "${owner.name}"` : 'what onClose registered';
      resourcesOf(this.#node).closers.add({ what, close });
    };
  }

  get report(): Context['report'] {
    return (key, value) => {
      checkText('context.report', 'a key', key);
      check(value !== undefined && isMetadataValue(value), 'context.report', 'text, a number or a boolean', value);
      publishedOf(this.#node).entries.push({ key, value: metadataText(value) });
    };
  }

  get attach(): Context['attach'] {
    return (name, content) => {
      checkText('context.attach', 'a file name', name);
      check(typeof content === 'string' || ArrayBuffer.isView(content), 'context.attach', 'text or bytes', content);
      const bytes =
        typeof content === 'string'
          ? Buffer.from(content)
          : Buffer.from(content.buffer, content.byteOffset, content.byteLength);
      publishedOf(this.#node).attachments.push({ name, base64: bytes.toString('base64') });
    };
  }
}

export function contextOf(node: TreeNode): Context {
  return (node.context ??= new NodeContext(node, []));
}
