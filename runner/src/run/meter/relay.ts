import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { LIMITS } from '@company-agents/shared/limits';
import { createParser } from 'eventsource-parser';
import { decoded, readBody } from './bodies.ts';
import { type Json, objects } from './formats/format.ts';

/** Headers that describe one connection or one encoding of the body, and so are not passed on. */
const PER_HOP =
  /^(host|connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade|expect|accept-encoding|content-(length|encoding))$/;

/** How much of an answer may wait for a runtime that is not reading, such as a frozen one. */
const UNREAD_BYTES = 1024 * 1024;

export const endToEnd = (headers: IncomingHttpHeaders): IncomingHttpHeaders =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !PER_HOP.test(name)));

/** Passes on an answer that costs nothing. It is unchanged, unless it quotes the key. */
export async function relayFree(
  answer: IncomingMessage,
  client: ServerResponse,
  hideKeys: (text: string) => string,
) {
  const body = await readBody(answer).finally(() => answer.destroy());
  const head = endToEnd(answer.headers);
  client.writeHead(answer.statusCode ?? 502, head).end(hideKeys(body.toString('latin1')), 'latin1');
}

/**
 * Passes on each chunk as it comes, once `note` has seen its events. It reads to the end even if the client
 * has hung up, since usage comes last. It returns whether the answer arrived whole, and leaves `client` open.
 */
export async function relayPaid(
  answer: IncomingMessage,
  client: ServerResponse,
  note: (event: Json) => void,
): Promise<boolean> {
  const reader = answerReader(note);
  try {
    client.writeHead(answer.statusCode ?? 200, endToEnd(answer.headers)).flushHeaders();
    for await (const chunk of decoded(answer)) {
      reader.feed(chunk);
      if (client.destroyed) continue;
      client.write(chunk);
      if (client.writableLength > UNREAD_BYTES && !client.writableCorked) await drained(client, answer);
    }
    return true;
  } catch {
    answer.destroy();
    return false;
  } finally {
    reader.end();
  }
}

function drained(client: ServerResponse, answer: IncomingMessage): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      client.off('drain', done).off('close', done);
      answer.off('close', done);
      resolve();
    };
    client.on('drain', done).on('close', done);
    answer.on('close', done);
    if (answer.destroyed) done();
  });
}

/** Reads server-sent events, or one JSON value. Gateways mislabel them, so the first character decides which. */
function answerReader(note: (event: Json) => void) {
  const decoder = new TextDecoder();
  let [text, isJson]: [string, boolean | undefined] = ['', undefined];
  let overflowed = false;
  const parse = (json: string) => {
    for (const event of objects(tryParsing(json))) note(event);
  };
  const events = createParser({
    onEvent: ({ data }) => parse(data),
    onError: ({ type }) => {
      overflowed ||= type === 'max-buffer-size-exceeded';
    },
    maxBufferSize: LIMITS.modelBodyBytes,
  });
  return {
    feed(chunk: Buffer) {
      if (overflowed) return;
      const more = decoder.decode(chunk, { stream: true });
      if (more.trim()) isJson ??= /^\s*[[{]/.test(more);
      if (isJson) text += more;
      else events.feed(more);
      overflowed ||= text.length > LIMITS.modelBodyBytes;
    },
    end() {
      if (overflowed) return;
      if (isJson) parse(text);
      // The last event may lack its blank line.
      else events.feed('\n\n');
    },
  };
}

function tryParsing(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    // `[DONE]` is not JSON, and neither is an event that was cut short.
    return undefined;
  }
}
