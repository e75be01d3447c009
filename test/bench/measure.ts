import { execFileSync } from 'node:child_process';
import { Agent, request } from 'node:http';
import { descendantsOf } from '../support/processes.ts';

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of `count` measurements, after `warmUp` that are thrown away. */
export async function medianOf(count, measure, warmUp = 0) {
  const values = [];
  for (let pass = 0; pass < warmUp + count; pass++) values.push(await measure());
  return median(values.slice(warmUp));
}

/** Calls a second, with `width` under way at once. */
export async function throughput(count, width, call) {
  let started = 0;
  const lane = async () => {
    while (started++ < count) await call();
  };
  return count / ((await timed(() => Promise.all(Array.from({ length: width }, lane)))) / 1000);
}

const agent = new Agent({ keepAlive: true, timeout: 3000 });

/** The client shares the cores with what it measures, so it is the leanest there is. */
export function post(url, token, body) {
  return new Promise((resolve, reject) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    request(url, { method: 'POST', agent, headers }, (response) => {
      if (response.statusCode >= 300) reject(new Error(`${url} answered ${response.statusCode}`));
      response.resume().on('end', resolve);
    })
      .on('error', reject)
      .end(JSON.stringify(body));
  });
}

export const postTo = (machine, path, body) =>
  post(`${machine.gateway.url}/api/companies/${machine.companyId}${path}`, machine.gateway.token, body);

/** The resident memory of a process and all below it, in MiB. */
export function residentMiB(pid) {
  const pids = [pid, ...descendantsOf(pid).map((each) => each.pid)];
  const sizes = execFileSync('ps', ['-o', 'rss=', '-p', pids.join(',')], { encoding: 'utf8' });
  return (
    sizes
      .trim()
      .split(/\s+/)
      .reduce((sum, kib) => sum + Number(kib), 0) / 1024
  );
}

/** A line of the table. `met` is left out where there is no target. */
export const row = (measure, result, target = '', met = undefined) => ({ measure, result, target, met });
