import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { ApiError, isOutage, messageOf } from '@company-agents/shared/errors';
import { z } from 'zod';
import type { RunContext } from '../../adapters/sdk/adapter.ts';
import type { Run } from '../../run/run.ts';
import { defineTool, type Tool } from '../../run/tool.ts';
import { askPerson } from '../approvals/ask.ts';
import { PUSH_TO_MAIN, resolveActions } from './catalog.ts';
import { matchingActions, type ToolCall, wildcard } from './match.ts';

const DEFAULT_HOLD_SEC = 900;

const holdSec = ({ grant }: Run) => grant.agent.policy.approvalTimeoutSec ?? DEFAULT_HOLD_SEC;

export type Clearance = { allowed: true; held: boolean } | { allowed: false; reason: string };

/**
 * Whether a call may go ahead, once a person has decided if its agent's policy holds it. Every way but a
 * sealed yes is a no, and it never throws. With `heldAs`, it is held under that name whatever the policy says.
 *
 * @example
 * const clearance = await clearCall(run, { tool: 'shell', input, command: input.command });
 * if (!clearance.allowed) return refuse(clearance.reason);
 */
export async function clearCall(run: Run, call: ToolCall, heldAs?: string): Promise<Clearance> {
  const { heldActions } = run.setup;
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
    const timeoutSec = holdSec(run);
    // Nobody can judge a call unseen, so its arguments go with the request: sealed, and without known secrets.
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

/**
 * Loads the actions that the agent's policy names. An unknown one ends the run before it starts.
 * It comes last in the equipment, so that it can hold every tool that the runner serves.
 */
export async function equipHeldActions(run: Run): Promise<void> {
  const { setup, grant } = run;
  const { approvals } = grant.agent.policy;
  if (!approvals.length) return;
  const actions = await resolveActions(run.call, approvals).catch((error) => {
    // An outage is no fault of the agent's, so its task is queued again.
    if (!isOutage(error)) throw error;
    run.end({ outcome: 'released' }, 'stop');
    return [];
  });
  setup.heldActions.push(...actions);
  for (const [index, tool] of setup.tools.entries()) {
    if (actions.some(({ tools }) => tools.some((pattern) => wildcard(pattern, tool.name))))
      setup.tools[index] = held(tool);
  }
  // Claude Code asks by itself, and with this tool too a person would be asked twice.
  if (run.adapter.name !== 'claude-code') setup.tools.push(clearCommand);
  setup.instructions.push(instructionsFor(actions));
}

export function holdsOf(run: Run): RunContext['holds'] {
  const { heldActions } = run.setup;
  return heldActions.length
    ? { tools: heldActions.flatMap(({ tools }) => tools), timeoutSec: holdSec(run) }
    : undefined;
}

/** For a program that runs commands by itself, where the runner cannot stand in its way. */
const clearCommand = defineTool({
  name: 'clear_command',
  description:
    "Call this before you run a shell command. If it needs a person's yes, this waits for one. Run it only if allowed.",
  essential: true,
  input: z.object({ command: z.string() }),
  run: (run, input) => clearCall(run, { tool: 'clear_command', input, command: input.command }),
});

function held(tool: Tool): Tool {
  return {
    ...tool,
    async run(run, input) {
      const clearance = await clearCall(run, { tool: tool.name, input });
      if (!clearance.allowed) throw new ApiError('permission_denied', clearance.reason);
      return tool.run(run, input);
    },
  };
}

function instructionsFor(actions: ActionDefinition[]): string {
  const lines = actions.map(
    ({ name, description, commands, tools }) =>
      `- ${name}: ${description || [...commands, ...tools].join(', ')}`,
  );
  const hint = actions.some(({ name }) => name === PUSH_TO_MAIN)
    ? ' To push another branch without waiting, name it: `git push origin my-branch`.'
    : '';
  return `## Actions that need a person's yes\n\n${lines.join('\n')}\n\nRun these as plain commands or tool calls, never from inside a script, and never work around a refusal.${hint}`;
}
