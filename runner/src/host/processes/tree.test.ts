import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MARK_VARIABLE } from './table.ts';
import { psTable } from './table-ps.ts';
import { ProcessTree, systemTable } from './tree.ts';

async function sleeper(env = {}) {
  const child = spawn('/bin/sh', ['-c', 'sleep 1000 & echo $!; wait'], {
    detached: true,
    env: { PATH: '/usr/bin:/bin', ...env },
  });
  const [printed] = await once(child.stdout, 'data');
  const pids = [child.pid, Number(printed)];
  onTestFinished(() =>
    new ProcessTree({
      mark: 'none',
      members: { [child.pid]: systemTable.find(child.pid)?.started },
      outputs: [],
    }).terminate(0),
  );
  return pids;
}

describe.each([
  ['this system', systemTable],
  ['ps', psTable],
])('with the process table of %s', (_, table) => {
  test('a tree is found by its mark, and ended, and a stranger is left alone', async () => {
    const mark = `${crypto.randomUUID()}.`;
    const [ours, theirs] = [
      await sleeper({ [MARK_VARIABLE]: mark }),
      await sleeper({ [MARK_VARIABLE]: 'another.' }),
    ];
    const tree = new ProcessTree({ mark, members: {}, outputs: [] }, { table });
    expect(tree.refresh().sort()).toEqual(ours.toSorted());
    expect(await tree.terminate(1000)).toBe(true);
    expect([...ours, ...theirs].filter((pid) => table.find(pid))).toEqual(theirs);
  });

  test('a pid on record that now belongs to another process is never signalled', async () => {
    const [reused] = await sleeper();
    for (const stale of [true, false]) {
      const tree = new ProcessTree(
        { mark: 'gone.', members: { [reused]: 'an earlier start' }, outputs: [] },
        { table, stale },
      );
      expect(tree.refresh()).toEqual([]);
    }
  });
});
