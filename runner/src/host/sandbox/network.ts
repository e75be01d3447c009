import { once } from 'node:events';
import { join } from 'node:path';
import { RequestError, Server } from 'proxy-chain';
import { bundled } from '../../base/bundle.ts';
import { wildcard } from '../../base/wildcard.ts';
import type { Command } from '../processes/child.ts';
import { forwarder } from './forwarder.ts';

const HOST = '127.0.0.1';
const LOOPBACK_PORT = /^(?:127\.0\.0\.1|localhost):(\d+)$/;

/** Starts the bridge, waits for its first line, and then becomes the command. */
const WITH_BRIDGE = '{ "$0" "$1" "$2" </dev/null 2>/dev/null & } | read -r _ || exit 70; shift 2; exec "$@"';

export interface NetworkRules {
  allowHosts: string[];
  /** The runner's own servers. */
  loopbackUrls: string[];
  /** The proxy through which this machine itself reaches an address, if any. */
  outerProxy(url: URL): string | undefined;
  onRefused(host: string): void;
}

/** All of the network that a confined run has: some loopback ports, one of them a proxy to the listed hosts. */
export interface Network {
  ports: number[];
  env: Record<string, string>;
}

/** An entry with no port allows the web's two. */
export const allowsHost = (allowed: string[], host: string, port: number): boolean =>
  allowed.some((entry) =>
    entry.includes(':')
      ? wildcard(entry, `${host}:${port}`)
      : [80, 443].includes(port) && wildcard(entry, host),
  );

export async function openNetwork(rules: NetworkRules, resources: AsyncDisposableStack): Promise<Network> {
  const proxy = new Server({
    host: HOST,
    port: 0,
    prepareRequestFunction({ hostname, port, isHttp }) {
      const [host, number] = [hostname.toLowerCase(), Number(port) || (isHttp ? 80 : 443)];
      if (allowsHost(rules.allowHosts, host, number))
        return {
          upstreamProxyUrl: rules.outerProxy(new URL(`${isHttp ? 'http' : 'https'}://${host}:${number}`)),
        };
      rules.onRefused(`${host}:${number}`);
      const refusal = new RequestError(`${host}:${number} is not in sandbox.allowHosts.`, 403);
      // The library knows its error by the name of the class, which minifying changes.
      throw Object.assign(refusal, { name: 'RequestError' });
    },
  });
  await proxy.listen();
  resources.defer(() => proxy.close(true));
  const listed = rules.allowHosts.flatMap((entry) => entry.match(LOOPBACK_PORT)?.[1] ?? []);
  const ports = [proxy.port, ...rules.loopbackUrls.map((url) => new URL(url).port), ...listed].map(Number);
  const url = `http://${HOST}:${proxy.port}`;
  const variables = { http_proxy: url, https_proxy: url, all_proxy: url, no_proxy: `${HOST},localhost` };
  const bothCases = Object.entries(variables).flatMap(([name, value]) => [
    [name, value],
    [name.toUpperCase(), value],
  ]);
  return { ports: [...new Set(ports)], env: { ...Object.fromEntries(bothCases), NODE_USE_ENV_PROXY: '1' } };
}

/** On Linux the sandbox has a loopback of its own, so each port crosses into it by a socket in `folder`. */
export async function bridged(
  command: Command,
  { ports }: Network,
  folder: string,
  resources: AsyncDisposableStack,
): Promise<Command> {
  for (const port of ports) {
    const server = forwarder({ host: HOST, port });
    await once(server.listen(join(folder, String(port))).unref(), 'listening');
    resources.defer(() => void server.close());
  }
  const bridge = [process.execPath, bundled('sandbox-bridge.js'), folder];
  return { ...command, bin: '/bin/sh', args: ['-c', WITH_BRIDGE, ...bridge, command.bin, ...command.args] };
}
