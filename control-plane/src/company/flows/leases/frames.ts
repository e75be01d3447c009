import { roleAllows } from '@company-agents/shared/contract/route';
import type { Offer } from '@company-agents/shared/contract/runners';
import { ApiError } from '@company-agents/shared/errors';
import { parse, parseJson } from '@company-agents/shared/parse';
import { PLANE_REVISION } from '@company-agents/shared/version';
import { type RunnerFrame, runnerFrame } from '@company-agents/shared/wire/frames';
import { askForDeliveryKey } from '../../changes/delivery-keys.ts';
import { callForgePollers } from '../../changes/forge.ts';
import { saveOffer } from '../../changes/runners.ts';
import { sendEnvelope } from '../../changes/runs.ts';
import type { Caller } from '../../kernel/actors.ts';
import { audit } from '../../kernel/audit.ts';
import type { Context } from '../../kernel/context.ts';
import { hasForgeWork } from '../../store/forge.ts';
import { leaseTtlMs } from '../../store/profile.ts';
import { findRunner } from '../../store/runners.ts';
import { activeRuns, findRun, getRun } from '../../store/runs.ts';
import { dueSteps } from '../../store/workflows.ts';
import { offerDeclinedAgain } from '../tasks/declines.ts';
import { resendComments } from '../tasks/deliver.ts';
import { endRun } from './end-run.ts';
import { applyEvents } from './events.ts';
import { resumeRun } from './expiry.ts';

export function readFrame(message: string | ArrayBuffer): RunnerFrame {
  if (typeof message !== 'string') throw new ApiError('invalid_request', 'Frames must be text.');
  return parse(runnerFrame, parseJson(message, 'frame'), 'frame');
}

export function receiveFrame(
  ctx: Context,
  caller: Caller,
  frame: Exclude<RunnerFrame, { type: 'calls' }>,
): void {
  const runnerId = caller.deviceId;
  switch (frame.type) {
    case 'events':
      applyEvents(ctx, caller, frame.events);
      break;
    case 'hello':
      saveOffer(ctx, runnerId, allowedOffer(caller, frame.offer));
      audit(ctx, 'runner.connected', runnerId);
      offerDeclinedAgain(ctx, runnerId);
      syncLeases(ctx, runnerId, new Set(roleAllows(caller.role, 'operator') ? frame.heldRunIds : []));
      onRunnerGreeted(ctx, runnerId);
      break;
    case 'offer':
      if (frame.offer.workRevision !== findRunner(ctx.db, runnerId)?.offer.workRevision)
        offerDeclinedAgain(ctx, runnerId);
      saveOffer(ctx, runnerId, allowedOffer(caller, frame.offer));
      ctx.effects.changes.push({ action: 'runner.updated', subjectId: runnerId });
      break;
    case 'watch':
      if (frame.on) ctx.effects.send(runnerId, { type: 'changes', changes: [] });
      break;
    default:
      frame satisfies never;
  }
}

/** Running a task writes to the company, which a viewer may not. */
function allowedOffer({ role }: Caller, offer: Offer): Offer {
  return roleAllows(role, 'operator') ? offer : { ...offer, slots: 0 };
}

/** Makes both sides agree on what a reconnected machine holds. */
function syncLeases(ctx: Context, runnerId: string, held: Set<string>): void {
  for (const { id } of activeRuns(ctx.db).filter((run) => run.runnerId === runnerId && !held.has(run.id))) {
    endRun(ctx, getRun(ctx.db, id), { outcome: 'lease_expired' });
  }
  const keptRunIds = [...held].filter((id) => {
    const run = findRun(ctx.db, id);
    if (run?.runnerId !== runnerId) return false;
    return run.status === 'running' ? !run.stopping : resumeRun(ctx, run);
  });
  // Envelopes go first, so that a frozen run wakes to the right one.
  for (const id of keptRunIds) sendEnvelope(ctx, getRun(ctx.db, id));
  const seq = findRunner(ctx.db, runnerId)?.seq ?? 0;
  ctx.effects.send(runnerId, {
    type: 'welcome',
    revision: PLANE_REVISION,
    seq,
    leaseTtlMs: leaseTtlMs(ctx),
    keptRunIds,
  });
  for (const id of keptRunIds) resendComments(ctx, getRun(ctx.db, id));
}

export function onRunnerGreeted(ctx: Context, runnerId: string): void {
  if (dueSteps(ctx.db, 1).length) ctx.effects.send(runnerId, { type: 'steps_due' });
  if (hasForgeWork(ctx.db)) callForgePollers(ctx, [runnerId]);
  askForDeliveryKey(ctx, [runnerId]);
}
