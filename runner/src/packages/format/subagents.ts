import { findName } from '@company-agents/shared/input/names';
import { CLAUDE_TOOLS, RUNNER_TOOLS, toolsMatching } from '../../adapters/tool-names.ts';
import type { Described } from './discover.ts';
import { type Dict, textOf, textsOf } from './yaml.ts';

/** The fields of a Claude Code subagent that are applied. */
export const SUBAGENT_KEYS = ['tools', 'disallowedTools'];

const CLAUDE_MODEL = /^(haiku|sonnet|opus|claude-)/i;

/** Whether an agent's file says something that only Claude Code can apply. */
export const isForClaude = ({ front }: Described): boolean =>
  SUBAGENT_KEYS.some((key) => (front[key] ?? null) !== null) || CLAUDE_MODEL.test(textOf(front.model));

/** A subagent's `tools` and `disallowedTools` as a policy. What cannot be kept exactly errs towards less. */
export function subagentPolicy({ front, path }: Described, warnings: string[]): Dict {
  const known = [...CLAUDE_TOOLS, ...RUNNER_TOOLS];
  const read = (key: string) =>
    textsOf(front[key])
      .flatMap((text) => text.match(/[^\s,(]+(\([^)]*\))?/g) ?? [])
      .flatMap((entry) => {
        // A rule such as `Bash(git diff:*)` covers only a part of a tool.
        const name = key === 'tools' ? entry : entry.replace(/\(.*/, '');
        const found = name === '*' ? name : findName(name, known);
        if (!found) warnings.push(`${path}: ${key}: "${entry}" is not a tool here, so it is left out.`);
        return found ?? [];
      });
  const [allowed, denied] = [read('tools'), read('disallowedTools')];
  const narrows = (front.tools ?? '') !== '' && !allowed.includes('*');
  // An allow list that names none of Claude Code's tools would leave it all of them.
  if (narrows && !toolsMatching(allowed, CLAUDE_TOOLS).length) denied.push(...CLAUDE_TOOLS);
  return {
    ...(narrows && { allowTools: allowed }),
    ...(denied.length > 0 && { denyTools: [...new Set(denied)] }),
  };
}
