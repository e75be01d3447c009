import routes from 'virtual:routes';
import { HEADERS } from '@company-agents/shared/api/headers';
import type { Call, RouteName, Routes } from '@company-agents/shared/api/routes';
import { type CallInput, type Route, routeUrl } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { createStore, savedStore } from './store.ts';

export type Input<Name extends RouteName> = CallInput<Routes[Name]>;

const NO_ANSWER = 'The runner does not answer. Is `company-agents up` running?';

export const session = savedStore('session');

/** What the runner said of the last request that it took but had doubts about. */
export const warnings = createStore<string[]>([]);

/** Trades the code of a sign-in link for a session. */
export async function signIn(code: string): Promise<void> {
  const response = await send('/sign-in', code, { method: 'POST' });
  const [{ token }, replaced] = [await response.json(), session.get()];
  session.set(token);
  outOfTouch = false;
  // A browser that opens many links still has one session.
  if (replaced) await end(replaced).catch(() => {});
}

const end = (token: string) =>
  send(routes['sessions.end'].path, token, { method: routes['sessions.end'].method });

/** Set when the runner stops answering, since another program may then take its port. */
let outOfTouch = false;
export function loseTouch(): void {
  outOfTouch = true;
}

/** Has whatever answers now show that it knows the session, before it is sent the token. */
async function checkSameRunner(token: string): Promise<void> {
  const challenge = crypto.randomUUID();
  const answer = await send('/sign-in/proofs', challenge, { method: 'POST' }).then(
    (response) => response.json().catch(() => null),
    () => null,
  );
  if (!Array.isArray(answer?.proofs)) throw new ApiError('unavailable', NO_ANSWER);
  if (answer.proofs.includes(await sha256(`${challenge} ${await sha256(token)}`))) outOfTouch = false;
  else if (session.get() === token) session.set(null);
  if (outOfTouch) throw new ApiError('unauthorized', 'This browser is not signed in.');
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The page lets go of the session first, so that it reads nothing more with it. */
export async function signOut(): Promise<void> {
  const token = session.get() ?? '';
  session.set(null);
  if (outOfTouch) await checkSameRunner(token);
  await end(token);
}

/** Calls a route, and answers with the response as it streams. */
export async function open<Name extends RouteName>(
  companyId: string | undefined,
  name: Name,
  input: Input<Name>,
  signal?: AbortSignal,
): Promise<Response> {
  const route = routes[name] as Route;
  const { query, body, ...params } = input as { query?: object; body?: unknown };
  const token = session.get();
  if (!token) throw new ApiError('unauthorized', 'This browser is not signed in.');
  if (outOfTouch) await checkSameRunner(token);
  try {
    const url = routeUrl(route, { ...params, companyId }, query);
    return await send(url, token, {
      method: route.method,
      body: body instanceof Uint8Array ? (body as BodyInit) : JSON.stringify(body),
      signal,
    });
  } catch (error) {
    // The control plane also answers `unauthorized`, to a machine that was revoked. That ends no session.
    if (error instanceof ApiError && error.code === 'unauthorized' && session.get() === token) {
      if (name === 'machine.get') session.set(null);
      else await open(undefined, 'machine.get', {});
    }
    throw error;
  }
}

export const callsIn =
  (companyId?: string): Call =>
  async (name, input) => {
    const response = await open(companyId, name, input);
    const answer = await response.json();
    if (response.headers.has(HEADERS.warnings)) warnings.set(answer.warnings);
    return answer;
  };

async function send(url: string, token: string, init: RequestInit): Promise<Response> {
  const type = init.body instanceof Uint8Array ? 'application/octet-stream' : 'application/json';
  const headers = { authorization: `Bearer ${token}`, 'content-type': type };
  const response = await fetch(url, { ...init, headers, cache: 'no-store' }).catch((cause) => {
    if (!init.signal?.aborted) loseTouch();
    throw new ApiError('unavailable', NO_ANSWER, { cause });
  });
  if (response.ok) return response;
  const unexplained = { error: { code: 'internal', message: `The runner answered ${response.status}.` } };
  throw ApiError.from(await response.json().catch(() => unexplained));
}

/** A response's text, piece by piece. */
export async function* textOf(response: Response): AsyncGenerator<string> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  while (reader) {
    const { done, value } = await reader.read();
    if (done) return;
    yield value;
  }
}
