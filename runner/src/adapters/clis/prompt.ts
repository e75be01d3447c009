import { globSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import type { RunContext } from '../sdk/adapter.ts';
import { MCP_NAME } from './agent-cli.ts';

const FRONT_MATTER = /^\uFEFF?---\r?\n([\s\S]*?)\r?\n---/;
const DESCRIPTION_CHARS = 1024;

/** Some runtimes do not show MCP tools to the model until it knows to look for them. */
const TOOLS = `Your company's tools, such as \`report_progress\` and \`mark_complete\`, are on the MCP server \`${MCP_NAME}\`.`;

/** The first message, for a runtime that takes a system prompt only in argv or from a workspace file. */
export function withInstructions({ instructions }: RunContext, prompt: string, skills = ''): string {
  return [instructions.trim(), TOOLS, skills, '---', prompt].filter(Boolean).join('\n\n');
}

/** An index of the run's skills, for a runtime that loads them only from the workspace or the user's home. */
export function skillIndex({ skillsPath }: RunContext): string {
  const files = globSync('*/SKILL.md', { cwd: skillsPath, withFileTypes: true }).filter((file) =>
    file.isFile(),
  );
  if (!files.length) return '';
  const lines = files.map(({ parentPath, name }) => {
    const path = resolve(skillsPath, parentPath, name);
    let description = '';
    try {
      description = String(
        parse(readFileSync(path, 'utf8').match(FRONT_MATTER)?.[1] ?? '')?.description ?? '',
      );
    } catch {
      // Its name and path are enough to use it.
    }
    return `- ${basename(dirname(path))} (${path}): ${description.replace(/\s+/g, ' ').slice(0, DESCRIPTION_CHARS)}`;
  });
  return `## Skills\n\nWhen one of these fits your task, read its file and follow it.\n\n${lines.sort().join('\n')}`;
}
