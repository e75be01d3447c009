import { settlesWithin } from '../../base/wait.ts';
import { newest } from '../../vault/keyring.ts';
import type { GatewayHandlers } from './context.ts';

const LINK_MS = 5000;

export const backupHandlers = {
  async 'snapshots.create'({ machine, call }, { params }) {
    const snapshot = await call('snapshots.create', {});
    // The keys that go with a backup must cover every row of it.
    await machine.keys.catchUp(params.companyId);
    return snapshot;
  },

  async 'restores.create'({ machine, call }, { body: { keys, ...manifest } }) {
    const { companyId, snapshot } = manifest;
    await machine.keyring.addKeys(companyId, keys);
    const { epoch } = newest(machine.keyring.keys(companyId));
    const restored = await call('restores.commit', { body: { ...manifest, epoch } });
    machine.witnesses.of(companyId).rewind(snapshot.auditHead);
    await settlesWithin(machine.link(companyId).ready, LINK_MS);
    return restored;
  },
} satisfies Partial<GatewayHandlers>;
