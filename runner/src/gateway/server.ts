import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApiError } from '@company-agents/shared/errors';
import { getRequestListener } from '@hono/node-server';
import { errorCode, UserError } from '../base/errors.ts';

const HOST = '127.0.0.1';
const KEEP_ALIVE_MS = 65_000;

type Fetch = (request: Request) => Response | Promise<Response>;

export interface Server extends Disposable {
  url: string;
  serve(fetch: Fetch): void;
}

/** Binds the gateway's port at once, so that a busy port fails early. `serve` starts handling requests. */
export async function listen(port: number): Promise<Server> {
  let answer: Fetch = () => new ApiError('unavailable', 'The runner is still starting.').toResponse();
  const server = createServer(
    { keepAliveTimeout: KEEP_ALIVE_MS },
    getRequestListener((request) => answer(request)),
  );
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    throw portError(error, port);
  }
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    serve(fetch) {
      answer = fetch;
    },
    [Symbol.dispose]() {
      server.close();
      server.closeAllConnections();
    },
  };
}

export function portError(error: unknown, port: number): unknown {
  if (errorCode(error) === 'EADDRINUSE')
    return new UserError(`Port ${port} is already in use. Choose another with --port.`);
  if (errorCode(error) === 'EACCES')
    return new UserError(`This user may not listen on port ${port}. Choose another with --port.`);
  return error;
}
