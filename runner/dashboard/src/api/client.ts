import routes from 'virtual:routes';
import { HEADERS } from '@company-agents/shared/api/headers';
import type { Call, RouteName, Routes } from '@company-agents/shared/api/routes';
import { type CallInput, type Route, routeUrl } from '@company-agents/shared/contract/route';
import { ApiError } from '@company-agents/shared/errors';
import { createStore, savedStore } from './store.ts';

export type Input<Name extends RouteName> = CallInput<Routes[Name]>;

export const session = savedStore('session');

/** What the runner said of the last request that it took but had doubts about. */
export const warnings = createStore<string[]>([]);

/** Trades the code of a sign-in link for a session. */
export async function signIn(code: string): Promise<void> {
  const response = await send('/sign-in', code, { method: 'POST' });
  session.set((await response.json()).token);
}

/** The page lets go of the session first, so that it reads nothing more with it. */
export async function signOut(): Promise<void> {
  const token = session.get() ?? '';
  session.set(null);
  await send(routes['sessions.end'].path, token, { method: routes['sessions.end'].method });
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
  try {
    const url = routeUrl(route, { ...params, companyId }, query);
    return await send(url, token, { method: route.method, body: JSON.stringify(body), signal });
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
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const response = await fetch(url, { ...init, headers, cache: 'no-store' }).catch((cause) => {
    throw new ApiError('unavailable', 'The runner does not answer. Is `company-agents up` running?', {
      cause,
    });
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
