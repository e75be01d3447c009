import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nameOfPerson } from './person.ts';

test('a person goes by their name in git, or else by their login', async () => {
  const home = mkdtempSync(join(tmpdir(), 'ca-test-'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(home, { recursive: true });
  });
  for (const name of ['HOME', 'XDG_CONFIG_HOME']) vi.stubEnv(name, home);
  vi.stubEnv('GIT_CONFIG_GLOBAL', undefined);
  vi.stubEnv('USER', 'root');
  expect(await nameOfPerson()).toBeUndefined();
  vi.stubEnv('USER', 'login');
  expect(await nameOfPerson()).toBe('login');
  writeFileSync(join(home, '.gitconfig'), '[user]\nname = In Git\n');
  expect(await nameOfPerson()).toBe('In Git');
});
