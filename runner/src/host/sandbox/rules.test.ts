import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bubblewrapArgs } from './bubblewrap.ts';
import { rulesFor } from './rules.ts';
import { seatbeltArgs } from './seatbelt.ts';

function layout() {
  const dir = realpathSync(mkdtempSync('/tmp/ca-rules-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const [home, workspace] = [join(dir, 'home'), join(dir, 'home/runs/one')];
  mkdirSync(workspace, { recursive: true });
  const command = { bin: '/bin/sh', args: [], env: {}, cwd: '/' };
  const bounds = { workspace, ours: [home], config: { mode: 'auto', writable: [], hidden: [] } };
  return { dir, home, workspace, command, rules: (paths = {}) => rulesFor({ ...command, ...paths }, bounds) };
}

test('a writable path may neither hold the home nor lie in it', () => {
  const { dir, home, rules } = layout();
  for (const path of [dir, join(home, 'runs')]) expect(() => rules({ writable: [path] })).toThrow('overlaps');
});

test('a link left in the workspace makes nothing else writable', () => {
  const { dir, workspace, rules } = layout();
  mkdirSync(join(dir, 'other'));
  symlinkSync(join(dir, 'other'), join(workspace, 'state'));
  expect(rules({ writable: [join(workspace, 'state')] })).toEqual(rules());
});

test('a missing settings file is made, so that it can be read-only', () => {
  const { dir, rules } = layout();
  const settings = join(dir, 'cli/settings.json');
  expect(rules({ writable: [join(dir, 'cli')], readOnly: [settings] })).toContainEqual({
    path: settings,
    access: 'readOnly',
  });
  expect(JSON.parse(readFileSync(settings, 'utf8'))).toEqual({});
});

test('a temporary folder is shown for an argument that is a path, and not for a mention in text', () => {
  const { dir, command } = layout();
  const shows = (...args) => bubblewrapArgs({ ...command, args }, []).includes(dir);
  expect(shows(`${dir}/agent.py`)).toBe(true);
  expect(shows('-c', `${dir}/agent.py`)).toBe(false);
  expect(shows(`Look in ${dir}/ first`)).toBe(false);
});

test('a Seatbelt profile hides the home before it opens the workspace, and holds neither path', () => {
  const { home, workspace, command, rules } = layout();
  const [, profile, ...rest] = seatbeltArgs(command, rules());
  expect(rest).toEqual(['-D', `P0=${home}`, '-D', `P1=${workspace}`, '/bin/sh']);
  expect(profile).toMatch(/\(deny file-read-data .*"P0".*\n\(allow file-read-data .*"P1"/);
  expect(profile).not.toContain(home);
});
