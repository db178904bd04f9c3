/*
 * Jest carries messages from a worker to its main process, but none back. So a worker that needs answers listens on a
 * socket of its own, and sends its address by way of Jest. Until then, a run has no socket.
 */
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { withTimeout } from '../../support/async/deadline';
import { explain } from '../../support/errors/misuse';
import { unmocked } from '../../support/loading/unmocked';
import { emitInMainProcess } from '../internals/packages';
import { HANDSHAKE, type Handshake } from './protocol';

/** macOS cuts the path of a socket at 103 bytes, and ours adds 17 to that of the temporary folder. */
const LONGEST_FOLDER = 80;
const CONNECT_TIMEOUT_MS = 120_000;

/** `mkdtemp` makes a folder that only this user can enter. Windows lets only its maker write to a pipe. */
function newAddress(): { address: string; folder?: string } {
  if (process.platform === 'win32') return { address: `\\\\.\\pipe\\jest-jupiter-${randomUUID()}` };
  const temp = resolve(tmpdir());
  const folder = mkdtempSync(join(Buffer.byteLength(temp) > LONGEST_FOLDER ? '/tmp' : temp, 'jupiter-'));
  return { address: join(folder, 's'), folder };
}

function authenticate(token: string, socket: Socket, accept: (socket: Socket) => void): void {
  const check = (): void => {
    const shown = socket.read(token.length) as Buffer | null;
    if (shown === null) socket.once('readable', check);
    else if (shown.toString() === token) accept(socket);
    else socket.destroy();
  };
  socket.on('error', () => undefined).once('readable', check);
}

/** Gives a connection to Jest's main process. Nothing listens, and nothing is on the disk, once that is made. */
export async function connectToMainProcess(): Promise<Socket> {
  const server = unmocked(() => createServer());
  let folder: string | undefined;
  const connected = new Promise<Socket>((accept, fail) => {
    const token = randomUUID();
    const made = unmocked(newAddress);
    folder = made.folder;
    server.on('error', fail).on('connection', (socket) => authenticate(token, socket, accept));
    server.listen(made.address);
    if (server.listening)
      unmocked(() =>
        emitInMainProcess(HANDSHAKE, [{ address: made.address, token, pid: process.pid } satisfies Handshake]),
      );
  });
  try {
    return await withTimeout(
      connected,
      CONNECT_TIMEOUT_MS,
      () => new Error(`it gave no answer in ${CONNECT_TIMEOUT_MS / 1000} s.`),
    );
  } catch (error) {
    throw explain(
      "This worker needs a local socket to reach Jest's main process. Check TMPDIR, or use --runInBand",
      error,
    );
  } finally {
    server.close();
    if (folder) unmocked(() => rmSync(folder as string, { recursive: true, force: true }));
  }
}
