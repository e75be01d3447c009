// Runs inside a sandbox that has no network. It opens each loopback port for which a folder has a socket,
// and passes connections on to that socket, which the runner serves outside.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { forwarder } from './forwarder.ts';

const [folder = ''] = process.argv.slice(2);
await Promise.all(
  readdirSync(folder).map((port) =>
    once(forwarder({ path: join(folder, port) }).listen(Number(port), '127.0.0.1'), 'listening'),
  ),
);
process.stdout.write('ready\n');
