import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { messageOf } from '@company-agents/shared/errors';
import { errorCode } from '../../base/errors.ts';
import { openRequest } from '../../base/outgoing.ts';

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

/** Every request that the meter makes leaves through here. It follows no redirect, since it carries a key. */
export function send({ url, body, ...options }: Outgoing): Promise<IncomingMessage> {
  const { promise, resolve, reject } = Promise.withResolvers<IncomingMessage>();
  let delivered = false;
  const fail = (error: unknown) => reject(new NoAnswer(url, error, delivered));
  try {
    const request = openRequest(url, options, resolve).on('error', fail);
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
