import { connect } from 'node:net';
import { settlesWithin } from '../../../support/async/deadline';
import type { Handshake, MainProcess, Peer, WorkerProcess } from '../../worker/protocol';
import { SocketPeer } from '../../worker/socket-peer';

/** A worker that does not answer for this long is stuck in a test's own code. */
export const PING_TIMEOUT_MS = 10_000;

/** A worker process or thread that has asked for a lock or a fixture, as the main process sees it. */
export class ConnectedWorker {
  readonly closed: Promise<void>;
  private readonly peer: Peer<WorkerProcess>;
  private readonly hangUp: () => void;
  /** A thread has none of its own. */
  private pid: number | undefined;

  constructor({ address, token, pid }: Handshake, methods: MainProcess) {
    const socket = connect(address);
    socket.write(token);
    const peer = new SocketPeer<WorkerProcess>(socket, methods);
    this.peer = peer;
    this.hangUp = (): void => void socket.destroy();
    this.pid = pid === process.pid ? undefined : pid;
    // Once it has gone, its number may be given to another process.
    this.closed = peer.closed.then(() => (this.pid = undefined));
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
    this.hangUp();
  }

  kill(signal: NodeJS.Signals): void {
    try {
      if (this.pid !== undefined) process.kill(this.pid, signal);
    } catch {
      // It has just ended.
    }
  }
}
