import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';
import { callMethod, type Peer } from './protocol';

type Message =
  | readonly [kind: 'call', id: number, name: PropertyKey, args: readonly unknown[]]
  | readonly [kind: 'answer', id: number, value: unknown];

/** Each message starts with its length. */
const HEADER = 4;
const WANTS_NO_ANSWER = 0;

/** The other end of a socket, which can call `methods` in return. Those never throw: a failure is an answer. */
export class SocketPeer<Methods> implements Peer<Methods> {
  readonly closed: Promise<void>;
  private readonly pending = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  private lastId = WANTS_NO_ANSWER;
  private chunks: Buffer[] = [];
  private received = 0;
  private needed = HEADER;

  constructor(
    private readonly socket: Socket,
    private readonly methods: object,
  ) {
    // An error is followed by `close`.
    socket.on('error', () => undefined).on('data', (chunk: Buffer) => this.receive(chunk));
    this.closed = new Promise<void>((resolve) => socket.once('close', () => resolve())).then(() => {
      for (const { reject } of this.pending.values()) reject(runEnded());
    });
  }

  call: Peer<Methods>['call'] = (name, ...args) => {
    if (this.socket.destroyed) return Promise.reject(runEnded());
    const id = (this.lastId += 1);
    this.send(['call', id, name, args]);
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
  };

  tell: Peer<Methods>['tell'] = (name, ...args) => this.send(['call', WANTS_NO_ANSWER, name, args]);

  private send(message: Message): void {
    if (!this.socket.writable) return;
    const body = serialize(message);
    const frame = Buffer.allocUnsafe(HEADER + body.length);
    frame.writeUInt32BE(body.length);
    body.copy(frame, HEADER);
    this.socket.write(frame);
  }

  private receive(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.received += chunk.length;
    if (this.received < this.needed) return;
    let bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (;;) {
      this.needed = HEADER + (bytes.length < HEADER ? 0 : bytes.readUInt32BE());
      if (bytes.length < this.needed) break;
      this.handle(deserialize(bytes.subarray(HEADER, this.needed)) as Message);
      bytes = bytes.subarray(this.needed);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.received = bytes.length;
  }

  private handle(message: Message): void {
    const [, id] = message;
    if (message[0] === 'answer') {
      this.pending.get(id)?.resolve(message[2] as never);
      this.pending.delete(id);
    } else {
      const answer = callMethod(this.methods, message[2], message[3]);
      if (id !== WANTS_NO_ANSWER) void Promise.resolve(answer).then((value) => this.send(['answer', id, value]));
    }
  }
}

function runEnded(): Error {
  return new Error("The run has ended, so Jest's main process no longer gives out locks or fixtures.");
}
