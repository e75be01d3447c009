import { relative } from 'node:path';
import { WorkspaceReader } from '../repository/files.ts';
import { findSkills, skillIndex } from '../repository/skills.ts';
import type { RunContext } from '../sdk/adapter.ts';
import { MCP_NAME } from './agent-cli.ts';

/** Some runtimes do not show MCP tools to the model until it knows to look for them. */
const TOOLS = `Your company's tools, such as \`report_progress\` and \`mark_complete\`, are on the MCP server \`${MCP_NAME}\`.`;

/** The first message, for a runtime that takes a system prompt only in argv or from a workspace file. */
export function withInstructions({ instructions }: RunContext, prompt: string, ...more: string[]): string {
  return [instructions.trim(), TOOLS, ...more, '---', prompt].filter(Boolean).join('\n\n');
}

/** An index of the agent's own skills, for a runtime that loads them only from the workspace or the user's home. */
export function ownSkills({ workspacePath, skillsPath }: RunContext): string {
  return skillIndex(findSkills(new WorkspaceReader(workspacePath), [relative(workspacePath, skillsPath)]));
}
