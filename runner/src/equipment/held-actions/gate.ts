import { messageOf } from '@company-agents/shared/errors';
import { holdSec } from '../../run/adapter-context.ts';
import type { RunHandle } from '../../run/handle.ts';
import { askPerson } from '../approvals/ask.ts';
import type { ToolCall } from './match.ts';
import { matchingActions } from './match.ts';

export type Clearance = { allowed: true; held: boolean } | { allowed: false; reason: string };

/**
 * Whether a call may go ahead, once a person has decided if its agent's policy holds it. Only a
 * sealed approval allows it, and it never throws. With `heldAs`, it is held under that name whatever the policy says.
 *
 * @example
 * const clearance = await clearCall(run, { tool: 'shell', input, command: input.command });
 * if (!clearance.allowed) return refuse(clearance.reason);
 */
export async function clearCall(run: RunHandle, call: ToolCall, heldAs?: string): Promise<Clearance> {
  const { heldActions } = run;
  const refuse = (reason: string): Clearance => {
    run.log.write('system', `Not allowed: ${reason}`);
    return {
      allowed: false,
      reason: `${reason} Do not try another way to the same end. Carry on without it, or report it.`,
    };
  };
  try {
    const names = heldAs ? [heldAs] : heldActions.length ? matchingActions(heldActions, call) : [];
    if (!names.length) return { allowed: true, held: false };
    const action = names.join(', ');
    const timeoutSec = holdSec(run.grant);
    // The approver must see the arguments, so the request carries them: sealed, with secrets redacted.
    const shown = call.command === undefined ? { input: call.input } : { command: call.command };
    const payload = run.secrets.value({ action, tool: call.tool, ...shown });
    run.log.write('system', `Holding ${call.tool} for a person's yes, as ${action}.`);
    const decision = await askPerson(run, { type: 'action', payload }, { timeoutMs: timeoutSec * 1000 });
    if (!decision) return refuse(`This counts as ${action}, and nobody approved it within ${timeoutSec} s.`);
    if (!decision.approved)
      return refuse(`A person said no to ${action}.${decision.note && ` Their note: "${decision.note}"`}`);
    run.checkLease();
    run.log.write('system', `A person approved ${action}.`);
    return { allowed: true, held: true };
  } catch (error) {
    return refuse(`This may need a person's yes, and none could be had: ${messageOf(error)}`);
  }
}
