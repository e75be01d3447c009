import { expect, test } from 'vitest';
import { loopbackServer } from '../../../test/support/loopback.ts';
import { HttpClient } from './http.ts';

const SPENT = 'quota of Worker requests is spent';

test.each([
  [429, 'error code: 1027', SPENT],
  [429, '<h1><span data-translate="error">Error</span>\n  <span>1027</span></h1>', SPENT],
  [429, '{"status":429,"error_code":1027,"cloudflare_error":true}', SPENT],
  [429, 'error code: 1015', "HTTP 429, with Cloudflare's error 1015."],
  [403, 'error code: 1010', 'turn off Browser Integrity Check'],
  [503, 'error code: 1102', 'ran out of CPU time'],
  [502, '<p>Bad gateway, after 1027 ms</p>', 'it answered HTTP 502.'],
])('an answer from in front of the control plane is explained: %i %s', async (status, page, expected) => {
  const { url } = await loopbackServer((_, response) => response.writeHead(status).end(page));
  using client = new HttpClient(url, 'the control plane');
  await expect(client.json({ method: 'GET', path: '/', headers: {} })).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining(expected),
  });
});
