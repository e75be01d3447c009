import { anthropic } from './formats/anthropic.ts';
import { chat } from './formats/chat.ts';
import { type Format, Refusal } from './formats/format.ts';
import { gemini } from './formats/gemini.ts';
import { responses } from './formats/responses.ts';

const FORMATS = [anthropic, responses, chat, gemini];
const VERSION = /^\/v1(beta|alpha)?(?=\/|$)/;
const COUNTERS = /^\/(messages\/count_tokens|responses\/input_tokens|models\/[\w.-]+:countTokens)$/;
const MODEL_LIST = /^\/models(\/\w[\w.-]*)?$/;

/** The format of a paid route, or nothing for a free one. Every other route is refused. */
export function formatOf(method: string, path: string): Format | undefined {
  const route = path.replace(VERSION, '');
  if (method === 'GET' ? MODEL_LIST.test(route) : method === 'POST' && COUNTERS.test(route)) return undefined;
  const format = method === 'POST' && FORMATS.find((each) => each.route.test(route));
  if (format) return format;
  throw new Refusal(
    404,
    `${method} ${path.slice(0, 200)} is not relayed, because its price is not known. The meter relays Messages, Responses, Chat Completions and Gemini's generateContent.`,
  );
}

/** The provider's address for a request. Runtimes differ on whether a base URL includes the version. */
export function upstreamUrl(base: string, path: string, query: URLSearchParams): URL {
  const url = new URL(base);
  const root = url.pathname.replace(/\/+$/, '');
  url.pathname = (VERSION.test(path) ? root.replace(/\/v1(beta|alpha)?$/, '') : root) + path;
  for (const [name, value] of query) url.searchParams.append(name, value);
  return url;
}

/** A refusal in the provider's own error shape, with a status on which its runtimes stop at once. */
export function errorFor(path: string, { status, message }: Refusal): { status: number; body: object } {
  const text = `Company Agents' meter: ${message}`;
  const type = ERROR_TYPES[status] ?? 'invalid_request_error';
  if (/\/models\/.*:/.test(path))
    return { status, body: { error: { code: status, message: text, status: 'FAILED_PRECONDITION' } } };
  if (path.includes('/messages')) return { status, body: { type: 'error', error: { type, message: text } } };
  // Codex retries a 402 or a 403.
  const final = path.includes('/responses') && (status === 402 || status === 403) ? 400 : status;
  return { status: final, body: { error: { message: text, type, code: type } } };
}

const ERROR_TYPES: Record<number, string> = {
  401: 'authentication_error',
  402: 'billing_error',
  403: 'permission_error',
  404: 'not_found_error',
  413: 'request_too_large',
  500: 'api_error',
  502: 'api_error',
  503: 'api_error',
};
