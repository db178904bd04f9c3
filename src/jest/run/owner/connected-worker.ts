import { connect, type Socket } from 'node:net';
import { settlesWithin } from '../../../support/async/deadline';
import { unlessItThrows } from '../../../support/errors/checks';
import type { Handshake, MainProcess, WorkerProcess } from '../../worker/protocol';
import { SocketPeer } from '../../worker/socket-peer';

/** A worker that does not answer for this long is stuck in a test's own code. */
export const PING_TIMEOUT_MS = 10_000;

/** A worker process or thread that has asked for a lock or a fixture, as the main process sees it. */
export class ConnectedWorker {
  readonly closed: Promise<void>;
  private readonly peer: SocketPeer<WorkerProcess>;
  private readonly socket: Socket;
  /** A thread has none of its own. */
  private pid: number | undefined;

  constructor({ address, token, pid }: Handshake, methods: MainProcess) {
    this.socket = connect(address);
    this.socket.write(token);
    this.peer = new SocketPeer<WorkerProcess>(this.socket, methods);
    this.pid = pid === process.pid ? undefined : pid;
    // Once it has gone, its number may be given to another process.
    this.closed = this.peer.closed.then(() => (this.pid = undefined));
  }

  /** Says whether it answers. One that has ended counts as answering, since `closed` tells of that. */
  isResponsive(): Promise<boolean> {
    return settlesWithin(this.peer.call('ping'), PING_TIMEOUT_MS);
  }

  closeFixtures(): Promise<void> {
    return this.peer.call('closeFixtures').catch(() => this.closed);
  }

  /** Lets it exit, which it cannot while its socket is open. */
  disconnect(): void {
    this.socket.destroy();
  }

  kill(signal: NodeJS.Signals): void {
    // It may just have ended.
    unlessItThrows(() => this.pid !== undefined && process.kill(this.pid, signal));
  }
}
