import type { z } from 'zod';
import type { Route } from '../contract/route.ts';
import { ApiError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { parse, parseJson } from '../parse.ts';
import { decodeText } from '../text.ts';

export interface RawInput {
  params: Record<string, string>;
  query: unknown;
  body: unknown;
}

/** Validates a request's query and body. `bodySchema` is the route's, in plaintext or wire form. */
export async function readInput(
  route: Route,
  bodySchema: z.ZodType | undefined,
  request: Request,
  params: Record<string, string>,
  prepare = (_: z.ZodType, json: unknown) => json,
): Promise<RawInput> {
  const query =
    route.query && parse(route.query, Object.fromEntries(new URL(request.url).searchParams), 'query');
  if (!bodySchema) return { params, query, body: undefined };
  const text = decodeText(
    await readBytes(request, route.maxBytes ?? LIMITS.requestBytes),
    'The request body',
  );
  const json = text.trim() ? parseJson(text, 'request body') : {};
  return { params, query, body: parse(bodySchema, prepare(bodySchema, json), 'request') };
}

/** Reads a body, refusing as soon as it is known to be too large. */
export async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  const tooLarge = () =>
    new ApiError('too_large', `The request body is over the limit of ${maxBytes} bytes.`);
  const declared = request.headers.get('content-length');
  if (declared !== null) {
    if (Number(declared) > maxBytes) throw tooLarge();
    return new Uint8Array(await request.arrayBuffer());
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
