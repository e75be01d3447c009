import { ApiError } from '@company-agents/shared/errors';
import { truncate } from '@company-agents/shared/text';
import {
  CLOSE_CODES,
  PING,
  type PlaneFrame,
  PONG,
  type RunnerFrame,
} from '@company-agents/shared/wire/frames';
import type { Caller } from '../kernel/actors.ts';
import type { Effects, Presence } from '../kernel/context.ts';

/** Kept with a socket through hibernation. */
interface Attachment {
  caller: Caller;
  /** Which process of the device this is. */
  process: string | null;
  connectedAt: number;
  greeted: boolean;
  watching: boolean;
}

interface Peer extends Attachment {
  socket: WebSocket;
  heardAt: number;
}

/** A close reason may be 123 bytes long. */
const REASON_CHARS = 40;

/** The runners' hibernating sockets: at most one for each device. */
export class Sockets implements Presence {
  readonly #state: DurableObjectState;
  readonly #peers = new Map<string, Peer>();

  constructor(state: DurableObjectState) {
    this.#state = state;
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
    for (const socket of state.getWebSockets()) {
      const attachment = socket.deserializeAttachment() as Attachment | null;
      if (attachment) this.#track(socket, attachment);
    }
  }

  /** Another process may replace a device's socket only once that has been silent for `quietMs`. */
  accept(caller: Caller, process: string | null, quietMs: number): Response {
    const earlier = this.#peers.get(caller.deviceId);
    if (earlier?.process !== process && Date.now() - (this.lastContact(caller.deviceId) ?? 0) < quietMs) {
      return new ApiError(
        'conflict',
        'Another process is connected as this device, so this home is probably a copy. Stop one of the two, or give this machine an empty home and join with an invite.',
      ).toResponse();
    }
    if (earlier) this.close(earlier.socket, CLOSE_CODES.replaced, 'this device connected again');
    const { 0: client, 1: socket } = new WebSocketPair();
    this.#state.acceptWebSocket(socket, [caller.deviceId]);
    this.#save(
      this.#track(socket, { caller, process, connectedAt: Date.now(), greeted: false, watching: false }),
    );
    return new Response(null, { status: 101, webSocket: client });
  }

  /** Records that a socket was heard from, and returns its caller: none once it is closed or replaced. */
  heardFrom(socket: WebSocket): Caller | undefined {
    const peer = this.#peerOn(socket);
    if (peer) peer.heardAt = Date.now();
    return peer?.caller;
  }

  /** Remembers what a frame says about the connection itself. */
  note(socket: WebSocket, frame: RunnerFrame): void {
    const peer = this.#peerOn(socket);
    if (peer && frame.type === 'hello')
      this.#save(Object.assign(peer, { greeted: true, connectedAt: Date.now() }));
    if (peer && frame.type === 'watch') this.#save(Object.assign(peer, { watching: frame.on }));
  }

  /** Closes a socket, and returns the runner that is now disconnected. */
  close(socket: WebSocket, code: number, reason: string): string | undefined {
    const runnerId = this.#peerOn(socket)?.caller.deviceId;
    if (runnerId) this.#peers.delete(runnerId);
    try {
      // A socket lingers if its peer never answers the close. Clearing the attachment keeps it ignored.
      socket.serializeAttachment(null);
      socket.close(code, truncate(reason, REASON_CHARS));
    } catch {
      // It was closed already.
    }
    return runnerId;
  }

  closeAll(code: number, reason: string): void {
    for (const { socket } of [...this.#peers.values()]) this.close(socket, code, reason);
  }

  /** The sockets that were opened with a role that their device no longer has. */
  outdated(roles: Record<string, Caller['role']>): WebSocket[] {
    const peers = [...this.#peers.values()];
    return peers.filter(({ caller }) => roles[caller.deviceId] !== caller.role).map(({ socket }) => socket);
  }

  online(): string[] {
    return [...this.#peers].filter(([, peer]) => peer.greeted).map(([runnerId]) => runnerId);
  }

  lastContact(runnerId: string): number | undefined {
    const peer = this.#peers.get(runnerId);
    // A machine that keeps reconnecting without sending `hello` does not renew its leases.
    if (!peer?.greeted) return undefined;
    return Math.max(peer.heardAt, this.#state.getWebSocketAutoResponseTimestamp(peer.socket)?.getTime() ?? 0);
  }

  deliver({ frames, changes, silentRunners }: Effects): void {
    for (const { runnerId, frame } of frames) send(this.#peers.get(runnerId), frame);
    for (const runnerId of silentRunners) {
      const peer = this.#peers.get(runnerId);
      if (peer) this.close(peer.socket, CLOSE_CODES.silent, 'no ping within the lease TTL');
    }
    if (!changes.length) return;
    for (const peer of this.#peers.values()) if (peer.watching) send(peer, { type: 'changes', changes });
  }

  #track(socket: WebSocket, attachment: Attachment): Peer {
    const peer = { ...attachment, socket, heardAt: attachment.connectedAt };
    this.#peers.set(attachment.caller.deviceId, peer);
    return peer;
  }

  #save({ socket, heardAt: _, ...attachment }: Peer): void {
    socket.serializeAttachment(attachment);
  }

  #peerOn(socket: WebSocket): Peer | undefined {
    const peer = this.#peers.get(this.#state.getTags(socket)[0] ?? '');
    return peer?.socket === socket ? peer : undefined;
  }
}

function send(peer: Peer | undefined, frame: PlaneFrame): void {
  try {
    peer?.socket.send(JSON.stringify(frame));
  } catch {
    // The socket is closing. The runner's next hello reconciles whatever it missed.
  }
}
