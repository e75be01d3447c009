import type { AgentPolicy } from '@company-agents/shared/contract/agents';
import { didYouMean } from '@company-agents/shared/input/names';
import { CLAUDE_CODE } from './clis/runtimes.ts';
import type { AdapterEntry } from './entry.ts';
import {
  CLAUDE_TOOLS,
  ESSENTIAL_TOOLS,
  foldTool,
  RUNNER_TOOLS,
  toolMatches,
  toolsMatching,
  toolsMeantBy,
} from './tool-names.ts';

/** Something doubtful in what a person wrote. What can `never` work is refused in new input. */
export interface Finding {
  message: string;
  never: boolean;
}

export interface ToolUser {
  adapterType: string;
  /** Missing if this machine does not have the adapter. */
  adapter: Pick<AdapterEntry, 'load'> | undefined;
  /** The integrations that the agent is granted, or that this machine has. */
  integrations: string[];
}

/** What is wrong with the names in a policy's two lists of tools. */
export function checkToolLists(
  policy: Pick<AgentPolicy, 'allowTools' | 'denyTools'>,
  user: ToolUser,
): Finding[] {
  return (['allowTools', 'denyTools'] as const).flatMap((list) =>
    (policy[list] ?? []).flatMap((pattern) => {
      if (list === 'denyTools' && ESSENTIAL_TOOLS.some((name) => toolMatches(name, pattern)))
        return { message: `${list}: "${pattern}" cannot be denied, since every run needs it.`, never: false };
      const finding = checkToolName(pattern, user);
      return finding ? { ...finding, message: `${list}: ${finding.message}` } : [];
    }),
  );
}

export function checkToolName(
  pattern: string,
  { adapterType, adapter, integrations }: ToolUser,
): Finding | undefined {
  const onClaude = adapterType === CLAUDE_CODE.name;
  const known = [...RUNNER_TOOLS, ...(onClaude ? CLAUDE_TOOLS : [])];
  if (toolsMatching([pattern], known).length) return undefined;
  const [stem = ''] = pattern.split('*');
  const isOf = (name: string) =>
    toolMatches(`${name}_*`, pattern) || (stem !== pattern && toolMatches(`${stem}*`, `${name}_`));
  if (integrations.some(isOf)) return undefined;

  const [meant] = toolsMeantBy(pattern, known);
  if (meant) return { message: `there is no tool "${pattern}". Did you mean "${meant}"?`, never: true };
  // An adapter that is a module, or on another machine, may apply the policy to tools of its own.
  const mayHaveTools = !adapter || adapter.load !== undefined;
  if (!onClaude && toolsMatching([pattern], CLAUDE_TOOLS).length) {
    const message = `"${pattern}" is a tool of Claude Code, which the runner cannot limit on the adapter ${adapterType}.`;
    return { message, never: !mayHaveTools };
  }
  return {
    message: `"${pattern}" matches no tool.${didYouMean(pattern, known)} An integration's tool starts with the integration's name, as in crm_delete_contact.`,
    // A pattern, or a name with a prefix, may match a tool of an integration that is granted later.
    never: !mayHaveTools && !/[*_]/.test(foldTool(pattern)),
  };
}
