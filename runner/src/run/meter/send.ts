import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { messageOf } from '@company-agents/shared/errors';
import { errorCode } from '../../base/errors.ts';
import { proxyEnvFor } from '../../link/proxy.ts';

/** Shorter than providers' idle timeouts, so that a kept socket is not closed during a request. */
const IDLE_SOCKET_MS = 4000;
/** A model can think for a long time before its first byte. */
const SILENCE_MS = 30 * 60_000;

export interface Outgoing {
  url: URL;
  method: string;
  headers: OutgoingHttpHeaders;
  body: Buffer;
  signal: AbortSignal;
}

/** No answer came. If the request was `delivered`, the provider may still bill it. */
export class NoAnswer extends Error {
  readonly delivered: boolean;

  constructor({ origin }: URL, cause: unknown, delivered: boolean) {
    super(`${origin} gave no answer: ${messageOf(cause) || errorCode(cause)}.`);
    this.delivered = delivered;
  }
}

const agents = new Map<string, http.Agent>();

/** Every request that the meter makes leaves through here. It follows no redirect, since it carries a key. */
export function send({ url, body, ...options }: Outgoing): Promise<IncomingMessage> {
  const { promise, resolve, reject } = Promise.withResolvers<IncomingMessage>();
  let delivered = false;
  const fail = (error: unknown) => reject(new NoAnswer(url, error, delivered));
  try {
    const transport = url.protocol === 'https:' ? process.getBuiltinModule('node:https') : http;
    const agent =
      agents.get(url.origin) ??
      new transport.Agent({ keepAlive: true, timeout: IDLE_SOCKET_MS, proxyEnv: proxyEnvFor(url) });
    agents.set(url.origin, agent);
    const request = transport.request(url, { ...options, agent }, resolve).on('error', fail);
    request.setTimeout(SILENCE_MS, () => request.destroy(new Error('it fell silent')));
    // Node also says `finish` of a request whose socket failed before it could be written.
    request.once('finish', () => {
      delivered = request.socket?.destroyed === false;
    });
    request.end(body);
  } catch (error) {
    fail(error);
  }
  return promise;
}
