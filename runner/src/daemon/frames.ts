import { ApiError, messageOf } from '@company-agents/shared/errors';
import type { PlaneFrame } from '@company-agents/shared/wire/frames';
import { publishDeliveryKey } from '../link/delivery-keys.ts';
import type { Link } from '../link/link.ts';
import type { Machine } from './machine.ts';

/** Acts on a frame about workflows, beside the frames about runs, which must not wait for it. */
export function onWorkflowFrame(machine: Machine, link: Link, frame: PlaneFrame): void {
  act(machine, link, frame).catch((error) => {
    // The frame comes again on the next connection, and a viewer's machine has no part to play.
    const expected = error instanceof ApiError && ['unavailable', 'permission_denied'].includes(error.code);
    if (!expected) machine.notify('warn', messageOf(error));
  });
}

async function act(machine: Machine, link: Link, frame: PlaneFrame): Promise<void> {
  if (frame.type === 'steps_due') await (await import('./prepare-steps.ts')).prepareDueSteps(machine, link);
  if (frame.type === 'workspace_done') {
    await (await import('./retention/prune.ts')).reviewShared(machine, frame.workspaceId);
  }
  if (frame.type === 'delivery_key' && frame.epoch < machine.keyring.cipher(link.companyId).epoch) {
    await publishDeliveryKey(machine, link.companyId);
  }
}

/** A device that was removed knows the older keys, so bodies must be sealed to the new one from now on. */
export function republishOnNewEpoch(machine: Machine): Disposable {
  return machine.keyring.onNewEpoch((companyId) => {
    const link = machine.links.get(companyId);
    if (link) onWorkflowFrame(machine, link, { type: 'delivery_key', epoch: 0 });
  });
}
