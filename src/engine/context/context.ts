import type { Context } from '../../api/annotations/types';
import { isMetadataValue } from '../../api/metadata/annotations';
import { metadataText } from '../../api/metadata/evaluate';
import { activeRunner } from '../../api/test-file/runner';
import { TEST_FILE, type TestFile } from '../../api/test-file/test-file';
import { CLOCK, readProperty } from '../../settings/host/facts';
import { abortOf } from '../../support/errors/abort';
import { check, checkFunction, checkText } from '../../support/errors/checks';
import { slotOf } from '../locks/slots';
import type { Applied } from '../state/applied';
import { type AttemptRecord, currentAttempt } from '../state/attempt-record';
import type { Plan } from '../state/plan';
import { findAttributes } from './find';
import { type Asker, useFixture } from './fixtures';
import { runningAttempt } from './running-attempt';
import { storeOf } from './store';

const contexts = new WeakMap<Plan, Context>();
const lookedAt = new WeakSet<Plan>();

/**
 * The user's live view of a plan and its attempts. Its methods are getters, so that they can be destructured and cost
 * nothing until they are used.
 */
class PlanContext implements Context {
  readonly #plan: Plan;
  readonly #asker: Asker | undefined;
  readonly #appliedInstead: Applied | undefined;

  /** `asker` is given for the context of a fixture's `setup`. */
  constructor(plan: Plan, asker?: Asker, appliedInstead?: Applied) {
    this.#plan = plan;
    this.#asker = asker;
    this.#appliedInstead = appliedInstead;
  }

  /** One context serves every attempt at a test, so work that an earlier attempt left behind must still find its own. */
  get #attempt(): AttemptRecord {
    const attempt = this.#asker?.from ?? runningAttempt();
    return attempt?.plan === this.#plan ? attempt : currentAttempt(this.#plan);
  }

  /** The plan, for reading whatever can differ between a parameterized test and its cases. */
  get #own(): Plan {
    if (!this.#plan.declared.data) lookedAt.add(this.#plan);
    return this.#plan;
  }

  get #applied(): Applied {
    const { applied } = this.#own;
    return this.#appliedInstead ?? applied;
  }

  get #published(): NonNullable<AttemptRecord['published']> {
    this.#plan.file.noteSecrets();
    return (this.#attempt.published ??= { entries: [], attachments: [] });
  }

  get [TEST_FILE](): TestFile {
    return this.#plan.file;
  }

  get name(): string {
    return this.#own.name;
  }

  get fullName(): string {
    return this.#own.fullName;
  }

  get filePath(): string {
    return this.#plan.file.path;
  }

  get kind(): Context['kind'] {
    return this.#own.kind;
  }

  get parent(): Context | undefined {
    return this.#own.parent && contextOf(this.#own.parent);
  }

  get tags(): readonly string[] {
    return this.#plan.file.realm.Array.from(this.#applied.tags);
  }

  get arguments(): readonly unknown[] {
    return this.#own.file.realm.Array.from(this.#attempt.args);
  }

  get repetition(): Context['repetition'] {
    const { declared, file } = this.#own;
    return declared.data?.repetition && Object.assign(new file.realm.Object(), declared.data.repetition);
  }

  get attempt(): number {
    return this.#attempt.number;
  }

  get error(): unknown {
    return this.#attempt.errors.find((error) => !abortOf(error));
  }

  get concurrent(): boolean {
    return this.#own.kind === 'test' && this.#plan.concurrent;
  }

  get env(): Context['env'] {
    return this.#plan.file.env();
  }

  get signal(): AbortSignal {
    return this.#asker?.instance?.cancellation.signal(this.#plan.file.realm) ?? this.#attempt.signal;
  }

  get findAnnotation(): Context['findAnnotation'] {
    return (factory) => findAttributes(this.#plan.declared, this.#applied, factory).at(-1) as never;
  }

  get findAnnotations(): Context['findAnnotations'] {
    const { declared, file } = this.#plan;
    return (factory) => file.realm.Array.from(findAttributes(declared, this.#applied, factory)) as never;
  }

  get property(): Context['property'] {
    return (name) => readProperty(this.#plan.file.settings.properties, name);
  }

  get now(): Context['now'] {
    return () => new this.#plan.file.realm.Date(this.property(CLOCK) as string);
  }

  get store(): Context['store'] {
    return (namespace) => storeOf(() => this.#attempt, namespace, this.#asker?.instance);
  }

  get use(): Context['use'] {
    const runningPlan = (): Plan | undefined => {
      const runner = activeRunner();
      return runner?.file === this.#plan.file && runner.started
        ? (runner.currentScope() as PlanContext).#plan
        : undefined;
    };
    const contextFor = (asker: Asker): Context => new PlanContext(asker.from.plan, asker);
    return (fixture) => useFixture(fixture, this.#asker ?? { from: this.#attempt }, contextFor, runningPlan);
  }

  get slot(): Context['slot'] {
    return (name) => slotOf(this.#own, name);
  }

  get onClose(): Context['onClose'] {
    return (close) => {
      checkFunction('context.onClose', 'a function', close);
      const instance = this.#asker?.instance;
      const what = instance ? `the fixture "${instance.fixture.name}"` : 'what onClose registered';
      this.#attempt.openScope().addCloser({ what, instance, close });
    };
  }

  get report(): Context['report'] {
    return (key, value) => {
      checkText('context.report', 'a key', key);
      check(value !== undefined && isMetadataValue(value), 'context.report', 'text, a number or a boolean', value);
      this.#published.entries.push({ key, value: metadataText(value) });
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
      this.#published.attachments.push({ name, base64: bytes.toString('base64') });
    };
  }
}

/** Always the same object for a test or block, so that extensions can use it as a key. */
export function contextOf(plan: Plan): Context {
  if (!contexts.has(plan)) contexts.set(plan, new PlanContext(plan));
  return contexts.get(plan) as Context;
}

/** A context in which other annotations seem to apply. */
export function contextWith(plan: Plan, applied: Applied): Context {
  return new PlanContext(plan, undefined, applied);
}

/** Whether the user's code has asked a test for something such as its name, and so may answer otherwise for each case. */
export function wasLookedAt(plan: Plan): boolean {
  return lookedAt.has(plan);
}
