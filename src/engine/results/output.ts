import { withoutColors } from '../../support/text/lines';
import type { Redact } from './secrets';
import type { OutputChunk } from './types';

/** For one test. Half of it is kept from the start, and half from the end. */
const MOST_CHARACTERS = 100_000;
/** A worker sends a file's results as one string, and crashes if that is too long. */
const MOST_CHARACTERS_IN_FILE = 50_000_000;

/** How much each of a file's tests may keep, when `count` of them have printed something. */
export function outputLimit(count: number): number {
  return Math.min(MOST_CHARACTERS, Math.floor(MOST_CHARACTERS_IN_FILE / count));
}

function lengthOf(chunks: readonly OutputChunk[]): number {
  return chunks.reduce((sum, { text }) => sum + text.length, 0);
}

function joined(chunks: readonly OutputChunk[]): OutputChunk[] {
  const result: OutputChunk[] = [];
  for (const chunk of chunks) {
    const last = result.at(-1);
    if (last?.stream !== chunk.stream || last.attempt !== chunk.attempt) result.push(chunk);
    else result[result.length - 1] = { ...last, text: last.text + chunk.text };
  }
  return result;
}

/** The characters from `start` to `end`, without half of a surrogate pair at either cut. */
function sliced(chunks: readonly OutputChunk[], start: number, end: number): OutputChunk[] {
  let offset = 0;
  return chunks.flatMap((chunk) => {
    const part = chunk.text.slice(Math.max(0, start - offset), Math.max(0, end - offset));
    offset += chunk.text.length;
    const text = part.replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
    return text === '' ? [] : { ...chunk, text };
  });
}

/** What one test prints. Messages stay whole until they are redacted, since a cut could leave half of a secret. */
export class KeptOutput {
  private readonly head: OutputChunk[] = [];
  private headLength = 0;
  /** Two batches, of which the older is dropped when the newer is enough by itself. */
  private olderTail: OutputChunk[] = [];
  private tail: OutputChunk[] = [];
  private tailLength = 0;
  private readonly dropped = { stdout: 0, stderr: 0 };

  add(message: OutputChunk): void {
    const chunk = { ...message, text: withoutColors(message.text) };
    if (this.headLength < MOST_CHARACTERS / 2) {
      this.headLength += chunk.text.length;
      return void this.head.push(chunk);
    }
    if (this.tailLength >= MOST_CHARACTERS) {
      for (const { stream, text } of this.olderTail) this.dropped[stream] += text.length;
      [this.olderTail, this.tail, this.tailLength] = [this.tail, [], 0];
    }
    this.tailLength += chunk.text.length;
    return void this.tail.push(chunk);
  }

  /** Redacted, and cut to `limit` with a mark in each stream that lost something. */
  finish(redact: Redact, limit: number): OutputChunk[] {
    const clean = (chunks: readonly OutputChunk[]): OutputChunk[] =>
      joined(chunks).map((chunk) => ({ ...chunk, text: redact(chunk.text) }));
    const head = clean(this.head);
    const all = [...head, ...clean([...this.olderTail, ...this.tail])];
    const length = lengthOf(all);
    const hasGap = this.dropped.stdout + this.dropped.stderr > 0;
    if (length <= limit && !hasGap) return joined(all);

    const from = Math.min(Math.floor(limit / 2), lengthOf(head));
    const to = Math.max(length - (limit - from), hasGap ? lengthOf(head) : from);
    const [start, middle] = [sliced(all, 0, from), sliced(all, from, to)];
    const marks = (['stdout', 'stderr'] as const).flatMap((stream) => {
      const lost = this.dropped[stream] + lengthOf(middle.filter((chunk) => chunk.stream === stream));
      return lost === 0 ? [] : { ...start.at(-1), stream, text: `\n[… ${lost} characters of ${stream} cut …]\n` };
    });
    return joined([...start, ...marks, ...sliced(all, to, length)]);
  }
}
