import type { ActionDefinition } from '@company-agents/shared/contract/held-actions';
import { ApiError } from '@company-agents/shared/errors';
import { z } from 'zod';
import { toolMatches } from '../../adapters/tool-names.ts';
import type { Equip } from '../../run/setup.ts';
import type { Tool } from '../../run/tool.ts';
import { defineTool } from '../../run/tool.ts';
import { PUSH_TO_MAIN, resolveActions } from './catalog.ts';
import { clearCall } from './gate.ts';

/**
 * Loads the actions that the agent's policy names. An unknown one ends the run before it starts.
 * It comes last in the equipment, so that it can hold every tool that the runner serves.
 */
export const equipHeldActions =
  (adapterName: string): Equip =>
  async (setup, run) => {
    const { approvals } = run.grant.agent.policy;
    if (!approvals.length) return;
    const actions = await resolveActions(run.call, approvals);
    setup.heldActions.push(...actions);
    for (const [index, tool] of setup.tools.entries()) {
      if (actions.some(({ tools }) => tools.some((pattern) => toolMatches(pattern, tool.name))))
        setup.tools[index] = held(tool);
    }
    // Claude Code asks by itself, and with this tool too a person would be asked twice.
    if (adapterName !== 'claude-code') setup.tools.push(clearCommand);
    setup.instructions.push(instructionsFor(actions));
  };

/** For a program that runs commands itself, where the runner cannot intercept them. */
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
