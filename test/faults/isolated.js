// Runs the product inside a network namespace whose one way out is a proxy at 127.0.0.1:3128. The proxy itself is
// outside, at the end of a Unix socket.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const [socketPath, ...command] = process.argv.slice(2);
execFileSync('ip', ['link', 'set', 'lo', 'up'], { env: { PATH: '/usr/sbin:/sbin:/usr/bin:/bin' } });
const server = createServer((inside) => {
  const outside = connect(socketPath);
  inside.on('error', () => outside.destroy()).pipe(outside);
  outside.on('error', () => inside.destroy()).pipe(inside);
});
await once(server.listen(3128, '127.0.0.1'), 'listening');
const child = spawn(process.execPath, command, { stdio: 'inherit' });
process.on('SIGTERM', () => child.kill('SIGTERM'));
const [code] = await once(child, 'exit');
process.exit(code ?? 1);
