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

type Prepare = (schema: z.ZodType, json: unknown) => unknown;

/** Validates a request's query and body. `bodySchema` is the route's, in plaintext or wire form. */
export async function readInput(
  route: Route,
  bodySchema: z.ZodType | undefined,
  request: Request,
  params: Record<string, string>,
  prepare?: Prepare,
): Promise<RawInput> {
  const query = readQuery(route, request);
  const body = bodySchema && parseBody(bodySchema, await readBytes(request, maxBytesOf(route)), prepare);
  return { params, query, body };
}

export const maxBytesOf = (route: Route): number => route.maxBytes ?? LIMITS.requestBytes;

export function readQuery({ query }: Route, { url }: Request): unknown {
  return query && parse(query, Object.fromEntries(new URL(url).searchParams), 'query');
}

export function parseBody<Schema extends z.ZodType>(
  schema: Schema,
  bytes: Uint8Array,
  prepare: Prepare = (_, json) => json,
): z.output<Schema> {
  const text = decodeText(bytes, 'The request body');
  return parse(schema, prepare(schema, text.trim() ? parseJson(text, 'request body') : {}), 'request');
}

/** Reads a body, refusing as soon as it is known to be too large. */
export async function readBytes(
  request: Pick<Request, 'headers' | 'body'>,
  maxBytes: number,
): Promise<Uint8Array> {
  const tooLarge = () =>
    new ApiError('too_large', `The request body is over the limit of ${maxBytes} bytes.`);
  const declared = request.headers.get('content-length');
  if (Number(declared) > maxBytes) throw tooLarge();
  if (declared !== null && request instanceof Request) return new Uint8Array(await request.arrayBuffer());
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
