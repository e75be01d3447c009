import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip, createZstdDecompress } from 'node:zlib';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { parseJson } from '@company-agents/shared/parse';
import { isObject, type Json, Refusal } from './formats/format.ts';

/** A body this small cannot fill the memory once parsed, so it is spared the time that measuring takes. */
const SMALL_BYTES = 1024 * 1024;

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
  ['zstd', createZstdDecompress],
]);

/** The content of a request or an answer, without its compression. */
export function decoded(message: IncomingMessage): Readable {
  const decoder = DECODERS.get(message.headers['content-encoding']?.toLowerCase() ?? '');
  return decoder ? pipeline(message, decoder(), () => {}) : message;
}

/** `onBytes` hears of each chunk, and may throw to stop the reading. */
export async function readBody(message: IncomingMessage, onBytes?: (bytes: number) => void): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of decoded(message).iterator({ destroyOnReturn: false })) {
    bytes += chunk.length;
    if (bytes > LIMITS.modelBodyBytes)
      throw new Refusal(413, `The body is over the limit of ${LIMITS.modelBodyBytes} bytes.`);
    onBytes?.(chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function parseRequest(raw: Buffer): Json {
  let body: unknown;
  try {
    body = raw.length > SMALL_BYTES ? parseJson(raw.toString(), 'body') : JSON.parse(raw.toString());
  } catch (error) {
    throw new Refusal(400, `The request cannot be read as JSON. ${messageOf(error)}`);
  }
  if (!isObject(body)) throw new Refusal(400, 'The request must be a JSON object.');
  return body;
}

/** The request with these fields set. Where it can, it edits the bytes, which is quicker than writing them all again. */
export function withFields(raw: Buffer, body: Json, fields: Json): Buffer {
  let result = raw;
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined && !Object.hasOwn(body, name)) continue;
    const place = value !== undefined && placeOf(result, body, name);
    if (!place) return Buffer.from(JSON.stringify({ ...body, ...fields }));
    const text = `${place.prefix}"${name}":${JSON.stringify(value)}`;
    result = Buffer.concat([result.subarray(0, place.start), Buffer.from(text), result.subarray(place.end)]);
  }
  return result;
}

/** Where a new field goes, or where a number stands, if there is no doubt that it is the top-level one. */
function placeOf(raw: Buffer, body: Json, name: string) {
  if (!Object.hasOwn(body, name)) {
    const end = raw.lastIndexOf('}');
    return Object.keys(body).length ? { start: end, end, prefix: ',' } : undefined;
  }
  const key = `"${name}"`;
  const start = raw.indexOf(key);
  // A name can also be spelt with escapes.
  const escapesLetters = raw.includes('u00') && /\\u00[5-7]/.test(raw.toString('latin1'));
  const isOnlyOne = !escapesLetters && !raw.includes(key, start + 1);
  const field = isOnlyOne && raw.toString('latin1', start, start + 100).match(/^"\w+": ?\d+(?=\s*[,}])/)?.[0];
  return field ? { start, end: start + field.length, prefix: '' } : undefined;
}
