// A separate program. It waits for its stdin to close, which happens however the runner dies.
import { finished } from 'node:stream/promises';
import { reap } from './records.ts';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Usage: watchdog.js <folder of process records>');

await finished(process.stdin.resume()).catch(() => {});
await reap(folder, { stale: false });
