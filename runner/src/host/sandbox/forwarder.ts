import { connect, createServer, type NetConnectOpts, type Server } from 'node:net';

/** A server that passes each connection on to `target`, and closes both ends when either fails. */
export function forwarder(target: NetConnectOpts): Server {
  return createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    const far = connect({ ...target, allowHalfOpen: true, noDelay: true });
    near.on('error', () => far.destroy()).pipe(far);
    far.on('error', () => near.destroy()).pipe(near);
  });
}
