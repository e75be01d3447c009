import type { RunContext } from '../sdk/adapter.ts';
import { CLAUDE_TOOLS, SHELL_TOOLS, toolsMatching } from '../tool-names.ts';

/** Unmetered, a subagent's output tokens are reported only at the end of a run, too late for a budget to stop it. */
const SUBAGENT_TOOLS = ['Agent', 'Task', 'Workflow'];

/**
 * Applies an agent's policy to Claude Code's own tools. An allow list narrows them only if it names one,
 * so a list of the runner's tools alone leaves the agent able to work.
 */
export function toolArgs(policy: RunContext['agent']['policy'], subagents: boolean): string[] {
  const byName = (policy.allowTools ?? []).filter((pattern) => !pattern.includes('*'));
  const narrows = toolsMatching(byName, CLAUDE_TOOLS).length > 0;
  const allowed = toolsMatching(policy.allowTools ?? [], CLAUDE_TOOLS);
  const named = toolsMatching(policy.denyTools, CLAUDE_TOOLS);
  const denied = new Set([
    ...(subagents ? [] : SUBAGENT_TOOLS),
    ...named,
    // The other shell tools would be a way around it.
    ...(named.includes('Bash') ? SHELL_TOOLS : []),
  ]);
  return [
    ...(narrows ? ['--tools', allowed.join(',')] : []),
    ...(denied.size ? ['--disallowedTools', ...denied] : []),
  ];
}
