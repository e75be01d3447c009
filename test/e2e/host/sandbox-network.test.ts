import { expect, test } from 'vitest';
import { newModel } from '../../support/claude.ts';
import { newMachine } from '../../support/fixtures.ts';
import { loopbackServer } from '../../support/loopback.ts';
import { ASK, meteredScripts } from '../../support/metered.ts';

test('with allowHosts, an agent reaches the meter, the gateway and the listed hosts, and nothing else', async () => {
  const model = await newModel();
  const [listed, unlisted] = await Promise.all(
    [1, 2].map(() => loopbackServer((_, response) => response.end())),
  );
  const machine = await newMachine(
    meteredScripts(model.url, { sandbox: { allowHosts: [listed.host] } }),
  ).up();
  await machine.createCompany();
  const task = await machine.run(`${ASK}
    const { request } = require('http');
    const direct = (url) => fetch(url).then(({ status }) => status, () => 'unreachable');
    const proxied = (method, path) => new Promise((resolve) => {
      const heard = (response) => resolve(response.statusCode);
      request(env.HTTPS_PROXY, { method, path, agent: false }, heard).on('connect', heard).end();
    });
    const routes = async (host) => [await direct('http://' + host), await proxied('GET', 'http://' + host + '/'), await proxied('CONNECT', host)];
    return {
      meter: (await ask('chat')).status,
      gateway: (await api('GET', '/agents/me')).status,
      provider: await direct('${model.url}'),
      listed: await routes('${listed.host}'),
      unlisted: await routes('${unlisted.host}'),
    };`);
  expect(task.output).toEqual({
    meter: 200,
    gateway: 200,
    provider: 'unreachable',
    listed: [200, 200, 200],
    unlisted: ['unreachable', 403, 403],
  });
  expect(unlisted.requests).toEqual([]);
  expect(JSON.stringify(await machine.logOf(task.lastRunId))).toContain(
    `refused a connection to ${unlisted.host}`,
  );
});
