import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { bearerToken } from '@company-agents/shared/tokens';
import { type Context, Hono } from 'hono';
import { bundled } from '../base/bundle.ts';
import { errorCode } from '../base/errors.ts';
import { browserName } from './auth/browser-name.ts';
import type { Arrival } from './auth/guard.ts';
import type { Sessions } from './auth/sessions.ts';

/** The page may load and call nothing but this gateway, and no string can become markup or script. */
const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'connect', 'manifest'].map((kind) => `${kind}-src 'self'`),
  // An attached image is fetched with the session's token, which an `<img>` cannot send.
  "img-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

const SECURITY_HEADERS = {
  'content-security-policy': POLICY,
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.webmanifest': 'application/manifest+json',
};

/** All that a browser gets without a token: the app's files, which hold no data, and the sign-in routes. */
export function dashboard(sessions: Sessions): Hono<Arrival> {
  const app = new Hono<Arrival>();
  const presented = (c: Context) => bearerToken(c.req.header('authorization')) ?? '';
  app.post('/sign-in', (c) => {
    const from = { browser: browserName(c.req.header('user-agent')), phoneUrl: c.get('phoneUrl') };
    return c.json({ token: sessions.begin(presented(c), from) }, 201, { 'cache-control': 'no-store' });
  });
  app.post('/sign-in/proofs', (c) => c.json({ proofs: sessions.proofs(presented(c)) }));
  for (const page of ['/', '/new', '/c/*']) app.get(page, (c) => file(c, 'index.html'));
  for (const name of ['icon.svg', 'manifest.webmanifest']) app.get(`/${name}`, (c) => file(c, name));
  // An asset's name carries a hash of its content.
  app.get('/assets/:name', (c) => {
    const name = c.req.param('name');
    if (!/^[\w-]+\.(js|css)$/.test(name)) return c.notFound();
    return file(c, join('assets', name), 'max-age=31536000, immutable');
  });
  return app;
}

async function file(c: Context, path: string, cache = 'no-cache'): Promise<Response> {
  try {
    const headers = {
      ...SECURITY_HEADERS,
      'content-type': MEDIA_TYPES[extname(path)] ?? '',
      'cache-control': cache,
    };
    return new Response(await readFile(join(bundled('dashboard'), path)), { headers });
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return c.notFound();
    throw error;
  }
}
