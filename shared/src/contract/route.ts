import type { z } from 'zod';
import type { Wire } from '../sealing/mark.ts';

export const COMPANY = '/api/companies/:companyId';

export const ROLES = ['viewer', 'operator', 'owner'] as const;
export type Role = (typeof ROLES)[number];

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  summary: string;
  /** The company's object, the Worker over D1, or only the gateway (for what never leaves a machine). */
  servedBy: 'company' | 'directory' | 'gateway';
  /** A webhook's signature, the setup token, an invite's or recovery kit's token, any enrolled device, or the least role needed in the path's company. */
  access: 'signature' | 'setup' | 'pass' | 'device' | Role;
  /** Whether an agent may call it. Its handler then narrows what the agent can reach. */
  agents?: true;
  /** Only the control plane has it: the gateway does not pass it on. */
  direct?: true;
  /** A create, with no path parameter but the company, that a connected runner may send over its socket. */
  overLink?: true;
  /** It copies the whole company, attachments included, so a machine waits longer for its answer. */
  slow?: true;
  query?: z.ZodObject;
  body?: z.ZodType;
  response: z.ZodType;
  /** Defaults to 200. */
  status?: 201 | 202;
  /** The media type, for a route that takes something other than JSON. Its handler reads the request. */
  consumes?: string;
  /** The media type, for a route that answers with something other than JSON. */
  produces?: string;
  /** The largest body, for a route that takes more than `LIMITS.requestBytes`. */
  maxBytes?: number;
}

export const defineRoutes = <const Routes extends Record<string, Route>>(routes: Routes): Routes => routes;

/** A route starts with its server, method, path and access: `...onCompany.get(COMPANY, 'viewer')`. */
export const onCompany = routesOn('company');
export const onDirectory = routesOn('directory');
export const onGateway = routesOn('gateway');

function routesOn<Server extends Route['servedBy']>(servedBy: Server) {
  const by =
    <Method extends Route['method']>(method: Method) =>
    <Path extends string, Access extends Route['access']>(path: Path, access: Access) => ({
      method,
      path,
      servedBy,
      access,
    });
  return { get: by('GET'), post: by('POST'), put: by('PUT'), patch: by('PATCH'), delete: by('DELETE') };
}

export function roleAllows(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

type ParamNames<Path> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamNames<Tail>
    : Rest
  : never;

export type Params<R extends Route> = Record<ParamNames<R['path']>, string>;

/** A validated request in plaintext, as the gateway sees it. */
export interface PlainInput<R extends Route> {
  params: Params<R>;
  query: R extends { query: infer Query } ? z.output<Query> : undefined;
  body: R extends { body: infer Body } ? z.output<Body> : undefined;
}

/** A validated request with its sealed fields as ciphertext, as the control plane sees it. */
export interface WireInput<R extends Route> extends Omit<PlainInput<R>, 'body'> {
  body: R extends { body: infer Body } ? Wire<Body> : undefined;
}

/** What a caller writes: defaults may be left out, and a client knows its company already. */
export type CallInput<R extends Route> = Omit<Params<R>, 'companyId'> &
  (R extends { query: infer Query } ? { query?: Partial<z.output<Query>> } : unknown) &
  (R extends { body: infer Body } ? { body: z.input<Body> } : unknown) &
  (R extends { consumes: string } ? { body: Uint8Array } : unknown);

/** The path and query string of a call. */
export function routeUrl(route: Pick<Route, 'path'>, params: object, query: object = {}): string {
  const path = route.path.replace(/:(\w+)/g, (_, name: string) =>
    encodeURIComponent((params as Record<string, string>)[name] ?? ''),
  );
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const search = new URLSearchParams(given.map(([key, value]): [string, string] => [key, String(value)]));
  return given.length ? `${path}?${search}` : path;
}
