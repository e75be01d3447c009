import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { expect, onTestFinished, test, vi } from 'vitest';
import { homeAt } from '../base/paths.ts';
import { SecretStore } from './secrets.ts';

test('a machine that holds the most secrets takes no new one, and can still replace one', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ca-secrets-'));
  vi.stubEnv('COMPANY_AGENTS_KEY_STORE', 'file');
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  const store = new SecretStore(homeAt(folder));
  for (let n = 0; n < LIMITS.secrets; n++) await store.set(`SECRET_${n}`, 'a-dummy-value');
  await expect(store.set('ANOTHER', 'a-dummy-value')).rejects.toThrow(`at most ${LIMITS.secrets} secrets`);

  const largest = 'é'.repeat(LIMITS.secretBytes / 2);
  await store.set('SECRET_0', largest);
  expect(() => store.set('SECRET_0', `${largest}x`)).toThrow('over the limit');
  const all = await store.all();
  expect([Object.keys(all).length, all.SECRET_0]).toEqual([LIMITS.secrets, largest]);
});
