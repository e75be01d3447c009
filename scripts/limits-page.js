import { retentionSettings } from '../runner/src/config/retention.ts';
import { PROBE_BYTES } from '../runner/src/daemon/disk.ts';
import { GIT_IN_USE_MS } from '../runner/src/daemon/retention/caches.ts';
import { EVERY_MS, FIRST_MS } from '../runner/src/daemon/retention/schedule.ts';
import { PACKAGE_LIMITS } from '../shared/src/contract/files.ts';
import { LIMITS } from '../shared/src/limits.ts';
import { WORKFLOW_LIMITS } from '../shared/src/workflow-limits.ts';
import { SECTIONS } from './limits-rows.js';

const GROUPS = {
  '': LIMITS,
  'workflow.': WORKFLOW_LIMITS,
  'package.': PACKAGE_LIMITS,
  'retention.': retentionSettings.parse({}),
};

const number = (amount) => amount.toLocaleString('en-US');
const counted = (amount, unit) => `${number(amount)} ${unit}${amount === 1 ? '' : 's'}`;
const largestUnit = (amount, units) => Object.entries(units).find(([, size]) => amount % size === 0);

function size(bytes) {
  const [unit, each] = largestUnit(bytes, { GiB: 2 ** 30, MiB: 2 ** 20, KiB: 2 ** 10, bytes: 1 });
  return `${number(bytes / each)} ${unit}`;
}

function time(ms) {
  const [unit, each] = largestUnit(ms, { hour: 3_600_000, minute: 60_000, second: 1000, millisecond: 1 });
  return counted(ms / each, unit);
}

/** A limit's name ends in its unit. */
const UNITS = [
  [/bytes$/i, size],
  [/Mb$/, (value) => `${number(value)} MiB`],
  [/Chars$/, (value) => counted(value, 'character')],
  [/Days$/, (value) => counted(value, 'day')],
  [/Hours$/, (value) => counted(value, 'hour')],
  [/Ms$/, time],
  [/Share$/, (value) => `${number(value * 100)}%`],
  [/Usd$/, (value) => `$${number(value)}`],
  [/./, number],
];

/** Throws unless every limit has exactly one row. */
function tables() {
  const left = new Map(
    Object.entries(GROUPS).flatMap(([prefix, limits]) =>
      Object.entries(limits).map(([name, value]) => [prefix + name, value]),
    ),
  );
  const row = (line) => {
    const [name, what, past] = line.split(' | ');
    const value = left.get(name);
    if (!left.delete(name)) throw new Error(`scripts/limits-rows.js has ${name} twice, or it is no limit.`);
    const [, written] = UNITS.find(([ending]) => ending.test(name));
    return `| ${what} | ${written(value)} | ${past} | \`${name}\` |`;
  };
  const head = '| What is limited | Limit | What happens past it | Name |\n| --- | --- | --- | --- |';
  const sections = Object.entries(SECTIONS).map(
    ([title, rows]) => `## ${title}\n\n${head}\n${rows.trim().split('\n').map(row).join('\n')}`,
  );
  if (left.size) throw new Error(`scripts/limits-rows.js needs a row for: ${[...left.keys()].join(', ')}`);
  return sections.join('\n\n');
}

export const limitsPage = (notice) => `# Limits

${notice}

This page lists the limits on size, nesting and rate, and what happens past each one. A refusal names the limit that
caused it. The limits named \`retention.…\` are defaults that you can change in \`config.json\`, and the rest are fixed.
The bounds of single fields, such as the length of a URL, are in \`GET /api/openapi.json\`.

${tables()}

Old files are swept ${time(FIRST_MS)} after \`up\` starts, then at intervals of ${time(EVERY_MS)}, and whenever you run
\`company-agents workspace prune\`. They can exceed their limits between sweeps. A git source that was used in the last
${time(GIT_IN_USE_MS)} is never removed. In a terminal or under systemd, \`up\` writes no log file of its own.

## Frames and events

An agent's event that nests too deeply or holds too many values is skipped, and the agent gets a \`warning\`. A machine
ignores such a frame from the control plane, and the control plane closes a connection that sends it one. Cloudflare's
runtime has a limit of its own, and closes a connection that sends it a frame of over 32 MiB.

While the control plane is behind with a machine's events, the machine stops reading its agents' output. That slows the
agents down.

## What has no limit

- **A workspace in use has no size limit.** An agent can write until the disk is full, so put \`runsDir\` on its own
  volume or under its own quota.
- **What you asked to keep is never swept.** That covers workspaces with \`keep\` or under a hold, those of unfinished
  tasks, and those that hold another git repository.
- **A company's history keeps growing.** Tasks, comments, costs and the audit log stay until an owner runs
  \`company-agents archive create\`. \`status\` warns well before the storage on Cloudflare is full.
- **Authenticated requests have no rate limit,** and the control plane's HTTP answers have no size limit.

## A full disk

| What cannot be written | What happens |
| --- | --- |
| The outbox of unsent events | Events wait in memory, and are written once there is room. An agent is told that its report is recorded only once the disk or the control plane has it. |
| A new run's files | The task goes back to the queue, and uses no attempt. The machine takes no work until it can write ${size(PROBE_BYTES)}. |
| A run's saved work | The result is reported, and the workspace is kept. |
| A log | The lines are lost, and the run goes on. |
| The embedded control plane's database | A write gets an error that names the cause. The events of runs wait in the outbox. |

If \`up\` dies while its disk is full and the control plane is out of reach, the events in memory are lost. They can
include costs and results, and the task then runs again. \`up\` does not start on a full disk. A damaged line in the
outbox is skipped with a warning, and the lines around it are delivered.

## How the limits are tested

The \`limits.test.ts\` files go past the limits. Those under \`test/e2e/\` do so on a machine whose JavaScript heap is
capped, as \`MEMORY_CAP\` in \`test/support/fixtures.ts\` says. The cap does not apply to workerd.
\`test/faults/disk.test.ts\` imitates a full disk with \`prlimit\` and, when it runs as root, fills a real one on tmpfs.

The parsers are fuzzed beside their code, from a fixed seed. To search further, run:

\`\`\`sh
FUZZ_SEED=7 FUZZ_SCALE=20 vitest run --project unit
\`\`\``;
