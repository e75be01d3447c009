import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, onTestFinished, test } from 'vitest';
import { loopbackServer } from '../../../test/support/loopback.ts';
import { pack, textFile } from '../packages/files.ts';
import { Connection } from './integrations/connection.ts';
import { equipMemory } from './memory/equip.ts';
import { download } from './services/web/download.ts';
import { installLibrary } from './skills/install.ts';

/** The tools of an MCP server that lists `total` of them, `perPage` at a time. */
async function toolsListed(total, perPage) {
  const server = await loopbackServer(async (request, response) => {
    const { id, method, params } = request.method === 'POST' ? await json(request) : {};
    if (id === undefined) return response.writeHead(request.method === 'POST' ? 202 : 405).end();
    const from = Number(params?.cursor ?? 0);
    const to = Math.min(total, from + perPage);
    const tools = Array.from({ length: to - from }, (_, n) => ({
      name: `t${from + n}`,
      inputSchema: { type: 'object' },
    }));
    const result =
      method === 'initialize'
        ? { ...params, capabilities: { tools: {} }, serverInfo: { name: 'many', version: '1' } }
        : { tools, nextCursor: to < total ? String(to) : undefined };
    response
      .writeHead(200, { 'content-type': 'application/json' })
      .end(JSON.stringify({ jsonrpc: '2.0', id, result }));
  });
  const connection = await Connection.open({ url: server.url, headers: {} }, undefined, {}, {});
  onTestFinished(() => connection.stop());
  return connection.tools({});
}

test('an integration may list so many tools, over any number of pages, and no more', async () => {
  const most = LIMITS.integrationTools;
  expect(await toolsListed(most, 70)).toHaveLength(most);
  for (const [total, perPage] of [
    [most + 1, most + 1],
    [most + 1, 70],
    [Number.POSITIVE_INFINITY, 70],
  ])
    await expect(toolsListed(total, perPage)).rejects.toThrow(`more than ${most} tools`);
});

test('MEMORY.md holds the newest notes that fit, and says how many do not', async () => {
  const companyId = crypto.randomUUID();
  const fitting = LIMITS.memorySnapshotChars / 10_000;
  async function snapshotOf(count) {
    const notes = Array.from({ length: count }, (_, n) => ({
      ...{ id: String(n), scope: 'company', scopeId: companyId, updatedAt: new Date(n).toISOString() },
      key: `note-${n}`.padEnd(10, '.'),
      value: 'x'.repeat(9990),
    }));
    const setup = { tools: [], prompt: [] };
    await equipMemory(setup, {
      companyId,
      grant: { hasMemory: true, agent: {} },
      workspace: {},
      call: async () => notes,
      log: { write: (_, line) => expect.fail(line) },
    });
    return setup.memory;
  }
  const whole = await snapshotOf(fitting);
  expect([whole.match(/### note/g).length, whole.includes('did not fit')]).toEqual([fitting, false]);
  const cut = await snapshotOf(fitting + 2);
  expect(cut.match(/(?<=### note-)\d+/g).map(Number)).toEqual(
    Array.from({ length: fitting }, (_, n) => fitting + 1 - n),
  );
  expect(cut).toContain('2 older note(s) did not fit. Search with `read_memory`.');
});

test('the skills held in memory fill their room, and then the least recently used is dropped', async () => {
  const path = mkdtempSync(join(tmpdir(), 'ca-skills-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  const parts = pack(new Map([['SKILL.md', textFile('x'.repeat(LIMITS.skillCacheBytes / 4))]]));
  const fetched = [];
  const plane = {
    callsIn:
      () =>
      async (_, { fileSetId: id }) =>
        fetched.push(id) && { id, parts },
  };
  const workspace = { path, contextFolder: '.context' };
  const companyId = crypto.randomUUID();
  for (const id of 'abcdaeacdeb')
    await installLibrary(
      { plane },
      {},
      { companyId, workspace, grant: { skills: [{ id, slug: id, revision: '1' }] } },
    );
  expect(fetched.join('')).toBe('abcdeb');
});

test('a download follows so many redirects, and takes so many bytes', async () => {
  const site = await loopbackServer(({ url }, response) => {
    const [, hops, bytes] = url.split('/').map(Number);
    if (hops) response.writeHead(302, { location: `/${hops - 1}/${bytes}` }).end();
    else response.end(Buffer.alloc(bytes));
  });
  const mostBytes = LIMITS.webPageBytes;
  const options = { allowPrivate: [site.host], mostBytes, signal: new AbortController().signal, count() {} };
  const get = (hops, bytes) => download(`${site.url}/${hops}/${bytes}`, options);
  expect((await get(LIMITS.redirects, mostBytes)).body.length).toBe(mostBytes);
  await expect(get(LIMITS.redirects + 1, 1)).rejects.toThrow(`more than ${LIMITS.redirects} times`);
  await expect(get(0, mostBytes + 1)).rejects.toThrow(`over the limit of ${mostBytes} bytes`);
});
