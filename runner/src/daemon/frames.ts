import { ApiError, messageOf } from '@company-agents/shared/errors';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import type { Witnesses } from '../link/audit/witness.ts';
import { publishDeliveryKey } from '../link/delivery-keys.ts';
import type { Link } from '../link/link.ts';
import type { Keyring } from '../vault/keyring.ts';
import type { ForgePoller } from './forge/poller.ts';
import { startHeartbeat } from './heartbeats.ts';
import type { RetentionParts } from './retention/prune.ts';

interface FrameParts extends RetentionParts {
  keyring: Keyring;
  witnesses: Witnesses;
  poller: ForgePoller;
  links: Map<string, Link>;
}

/** Acts on the frames that are not about runs. Runs never wait for this. */
export function onMachineFrame(parts: FrameParts, link: Link, frame: PlaneFrame): void {
  if ('auditHead' in frame) parts.witnesses.saw(link.companyId, frame.auditHead);
  if (frame.type === 'forge_due') parts.poller.wake(link.companyId);
  if (frame.type === 'heartbeat') {
    startHeartbeat(parts.plane.callsIn(link.companyId), frame.agentId, 'interval').catch((error) =>
      parts.notify('warn', `A heartbeat did not start: ${messageOf(error)}`),
    );
  }
  act(parts, link, frame).catch((error) => {
    // These errors are expected: the frame is resent on reconnect, and a viewer's machine may not write.
    const expected = error instanceof ApiError && ['unavailable', 'permission_denied'].includes(error.code);
    if (!expected) parts.notify('warn', messageOf(error));
  });
}

async function act(parts: FrameParts, link: Link, frame: PlaneFrame): Promise<void> {
  if (frame.type === 'steps_due') await (await import('./prepare-steps.ts')).prepareDueSteps(parts, link);
  if (frame.type === 'workspace_done') {
    await (await import('./retention/prune.ts')).reviewShared(parts, frame.workspaceId);
  }
  if (frame.type === 'work_ended')
    await (await import('./retention/prune.ts')).clearUpAfter(parts, link.companyId, frame.taskId);
  if (frame.type === 'delivery_key' && frame.epoch < parts.keyring.cipher(link.companyId).epoch) {
    await publishDeliveryKey(parts, link.companyId);
  }
}

/** A device that was removed knows the older keys, so bodies must be sealed to the new one from now on. */
export function republishOnNewEpoch(parts: FrameParts): Disposable {
  return parts.keyring.onNewEpoch((companyId) => {
    const link = parts.links.get(companyId);
    if (link) onMachineFrame(parts, link, { type: 'delivery_key', epoch: 0 });
  });
}
