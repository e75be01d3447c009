import { NO_USAGE } from '@company-agents/shared/money/usage';
import type { Billed } from '../../../adapters/pricing/rates.ts';

export type Json = Record<string, unknown>;

/** One provider's API, as far as the meter must understand it. */
export interface Format {
  /** Its paid route, after any version such as `/v1`. */
  route: RegExp;
  /** Throws a `Refusal` for a request whose price has no bound. */
  read(body: Json, path: string): ModelRequest;
  /** Notes what one event of a stream says, or what a whole answer does. */
  note(event: Json, answer: Answer, request: Pick<ModelRequest, 'model'>): void;
}

/** What decides the most that a request can cost. */
export interface ModelRequest {
  model: string;
  /** The prompt, in pieces that a later request of the conversation repeats unchanged. */
  parts: unknown[];
  /** For a node whose bytes say nothing of its tokens, such as an image: the most tokens, or `UNCOUNTED`. */
  tokensOf(node: Json): number | undefined;
  /** False when the provider adds to the prompt or drops from it, so that its count holds for this call alone. */
  repeatable: boolean;
  /** The output limit that it asks for, if any, and the least that the provider accepts. */
  asked: number | undefined;
  leastOutput?: number;
  /** How many answers it asks for, each up to the limit. */
  answers?: number;
  /** The most searches or page fetches that the provider may make for it. */
  searches?: number;
  cachesForAnHour?: boolean;
  /** A multiple of the list price, for a faster or regional service. */
  premium?: { factor: number; exact: boolean };
  /** The fields to replace before it is sent. `limit` is given only when the meter sets one. */
  changes(limit: number | undefined): Json;
  /** How to ask the provider to count the prompt, which is free. */
  counter?(): { path: string; body: Json; field: string };
}

/** What is known of an answer so far. */
export interface Answer {
  usage?: Billed;
  /** The answer is over, so `usage` is the whole of it. */
  final?: boolean;
  /** The model has begun to write. */
  begun?: boolean;
  /** It stopped at the output limit. */
  cut?: boolean;
  /** The provider reported an error inside the stream. */
  failed?: boolean;
  searches?: number;
  /** The price, where the provider states one, as OpenRouter does. */
  usd?: number;
}

/** Content that only the provider can count, such as a PDF or a stored file. */
export const UNCOUNTED = Number.POSITIVE_INFINITY;

/** The searches allowed to a request that offers search with no limit of its own. */
export const DEFAULT_SEARCHES = 5;

/** A request that the meter answers itself, with this status and message. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function unbounded(what: string): never {
  throw new Refusal(400, `The price of this request has no bound, because it uses ${what}.`);
}

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const object = (value: unknown): Json => (isObject(value) ? value : {});
export const list = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
export const objects = (value: unknown): Json[] => list(value).map(object);

/** A figure in a provider's usage. */
export const count = (value: unknown): number =>
  typeof value === 'number' && value > 0 ? Math.ceil(value) : 0;

/** A limit in a request, which may be absent. */
export function limitIn(value: unknown, field: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new Refusal(400, `${field} must be a whole number, and not negative.`);
}

export function modelIn(value: unknown): string {
  if (typeof value === 'string' && value && value.length <= 200) return value;
  throw new Refusal(400, 'The request must name its model, in at most 200 characters.');
}

/** Refuses a request that sets any of these fields. */
export function refuseFields(body: Json, fields: string[]): void {
  const used = fields.find((field) => list(body[field]).some(Boolean));
  if (used) unbounded(`"${used}"`);
}

/** Each block of each message. A moved cache mark, or a lone text block sent as a string, changes none. */
export function blocksOf(messages: unknown): unknown[] {
  return objects(messages).flatMap(({ content, ...rest }) => [
    rest,
    ...list(content).map((block) =>
      typeof block === 'string' ? { type: 'text', text: block } : withoutCacheMark(block),
    ),
  ]);
}

export const withoutCacheMark = (block: unknown): unknown =>
  isObject(block) && block.cache_control ? { ...block, cache_control: undefined } : block;

/** Whether the request, a tool or a block asks for Anthropic's dearer one-hour cache. */
export function cachesForAnHour(body: Json): boolean {
  const marked = (node: Json): boolean =>
    object(node.cache_control).ttl === '1h' ||
    (Array.isArray(node.content) && objects(node.content).some(marked));
  return [body, ...[body.tools, body.system, body.messages, body.input].flatMap(objects)].some(marked);
}

/** Usage from a provider whose input count includes the cache. */
export function nestedUsage(input: number, cacheRead: number, cacheWrite: number, output: number): Billed {
  return {
    ...NO_USAGE,
    inputTokens: Math.max(0, input - cacheRead - cacheWrite),
    cacheReadTokens: cacheRead,
    cacheWriteTokens: cacheWrite,
    outputTokens: output,
  };
}

/** A thinking budget that fits under `limit`. It moves in large steps, since each change empties the cache. */
export const thinkingUnder = (limit: number): number => 2 ** Math.floor(Math.log2(limit - 1));
