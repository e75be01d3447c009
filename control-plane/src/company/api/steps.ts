import { stepBriefFor } from '../flows/workflows/brief.ts';
import { settleStep } from '../flows/workflows/engine.ts';
import { openGate, startTask } from '../flows/workflows/prepare.ts';
import { makerOf, SYSTEM } from '../kernel/actors.ts';
import { findRunner } from '../store/runners.ts';
import { dueSteps, findStep } from '../store/workflows.ts';
import type { Handlers } from './route-handlers.ts';

const BATCH_STEPS = 25;

const BATCH_CHARS = 4 * 1024 * 1024;

export const stepHandlers = {
  'steps.due'({ db, actor }) {
    // A machine of 0.1.0 would prepare a routine's task without its repository.
    const isCurrent = typeof findRunner(db, makerOf(actor).deviceId)?.offer.workRevision === 'number';
    const briefs = [];
    let chars = 0;
    for (const step of dueSteps(db, BATCH_STEPS, isCurrent ? 'all' : 'old machines')) {
      const brief = stepBriefFor(db, step);
      briefs.push(brief);
      chars += JSON.stringify(brief).length;
      if (chars > BATCH_CHARS) break;
    }
    return briefs;
  },

  'steps.prepare'(caller, { body }) {
    const ctx = { ...caller, actor: SYSTEM };
    const step = findStep(ctx.db, body.id);
    if (step?.status !== 'due') return { ok: true };
    if (body.verdict === 'task') startTask(ctx, step, body);
    if (body.verdict === 'gate') openGate(ctx, step, body);
    if (body.verdict === 'skip') {
      settleStep(ctx, step, 'skipped', {
        statusReason: { code: 'condition', message: 'Its condition did not hold.' },
      });
    }
    if (body.verdict === 'fail') {
      const statusReason = {
        code: 'refused',
        message: 'A machine refused to prepare it, so nothing was run.',
      };
      settleStep(ctx, step, 'failed', { statusReason, error: body.error });
    }
    return { ok: true };
  },
} satisfies Partial<Handlers>;
