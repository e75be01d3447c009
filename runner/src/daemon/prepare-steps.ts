import { setTimeout as sleep } from 'node:timers/promises';
import type { Call } from '@company-agents/shared/api/routes';
import { routes } from '@company-agents/shared/api/routes';
import { routeUrl } from '@company-agents/shared/contract/route';
import { type PreparedStep, stepBrief } from '@company-agents/shared/contract/steps';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { parse } from '@company-agents/shared/parse';
import { openFields } from '@company-agents/shared/sealing/fields';
import { type Wire, wireSchema } from '@company-agents/shared/sealing/mark';
import type { Notify } from '../base/notices.ts';
import { prepare, readStep, type Step } from '../equipment/steps/step.ts';
import type { Link } from '../link/link.ts';
import type { Plane } from '../link/plane.ts';
import type { Keyring } from '../vault/keyring.ts';

const RETRY_MS = 3000;

interface StepPreparer {
  plane: Plane;
  keyring: Keyring;
  notify: Notify;
}

/** The links whose steps are being prepared, each with whether more have been announced since. */
const announced = new Map<Link, boolean>();

/** Prepares a company's due steps until none is left. It needs no slot, since it starts no process. */
export async function prepareDueSteps(parts: StepPreparer, link: Link): Promise<void> {
  const busy = announced.has(link);
  announced.set(link, true);
  if (busy) return;
  let lastProblem = '';
  // Due steps are announced again when the link reconnects.
  while (announced.get(link) && link.connected) {
    announced.set(link, false);
    try {
      if (await prepareBatch(parts, link.companyId)) announced.set(link, true);
    } catch (error) {
      const code = error instanceof ApiError ? error.code : 'internal';
      // A viewer's machine leaves it to the others.
      if (code === 'permission_denied') break;
      if (code !== 'unavailable' && messageOf(error) !== lastProblem) {
        parts.notify('warn', `Could not prepare a workflow step: ${messageOf(error)}`);
      }
      lastProblem = messageOf(error);
      announced.set(link, true);
      await sleep(RETRY_MS, undefined, { ref: false });
    }
  }
  announced.delete(link);
}

async function prepareBatch(parts: StepPreparer, companyId: string): Promise<number> {
  const { plane } = parts;
  const route = routes['steps.due'];
  // This bypasses `plane.callsIn`, which would blank a field that does not open. Here such a field must fail the step.
  const answer = await plane.http.json({
    method: route.method,
    path: routeUrl(route, { companyId }),
    headers: plane.headers(),
  });
  const briefs = parse(wireSchema(route.response), answer, 'list of due steps');
  for (const brief of briefs) {
    await plane.callsIn(companyId)('steps.prepare', { body: await prepareOne(parts, companyId, brief) });
  }
  return briefs.length;
}

async function prepareOne(
  { keyring, plane }: StepPreparer,
  companyId: string,
  sealed: Wire<typeof stepBrief>,
): Promise<PreparedStep> {
  const cipher = keyring.cipher(companyId);
  try {
    const step = await readStep(keyring, companyId, await openFields(cipher, stepBrief, sealed));
    if (step.own.if !== null) await checkCondition(plane.callsIn(companyId), step);
    return prepare(step);
  } catch (error) {
    // A key that has not reached this machine yet must not fail the step.
    if (
      !(error instanceof ApiError) ||
      isOutage(error) ||
      isOutage(error.cause) ||
      error.message.includes('no key for epoch')
    )
      throw error;
    return { verdict: 'fail', id: sealed.id, error: error.message };
  }
}

/** A stored condition that lost its `!` would start the step in the very case that it was written to prevent. */
async function checkCondition(call: Call, { brief, own }: Step): Promise<void> {
  const { workflowId, version } = await call('workflowRuns.get', { workflowRunId: brief.workflowRunId });
  if (!workflowId || !version) return;
  const { source } = await call('workflows.get', { workflowId, query: { version } });
  const { lostItsNegation } = await import('@company-agents/shared/workflows/file');
  if (lostItsNegation(source, brief.index))
    throw new ApiError(
      'invalid_request',
      `The condition of "${own.id}" was stored without its "!". Put it in quotes, and apply the workflow again.`,
    );
}
