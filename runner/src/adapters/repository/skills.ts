import { posix } from 'node:path';
import { LIMITS } from '@company-agents/shared/limits';
import { splitFrontMatter, type WorkspaceReader } from './files.ts';

const DESCRIPTION_CHARS = 1024;

export interface Skill {
  name: string;
  /** Its folder, from the top of the workspace. */
  folder: string;
  description: string;
  body: string;
}

/** The skills in some folders that an agent may choose for itself. */
export function findSkills(reader: WorkspaceReader, parents: string[]): Skill[] {
  const folders = parents.flatMap((parent) => reader.list(parent).slice(0, LIMITS.agentSkills));
  return folders.flatMap((folder) => {
    const path = `${folder}/SKILL.md`;
    if (!reader.resolve(path)) return [];
    const { fields, body } = splitFrontMatter(reader.text(path) ?? `Read ${path} and follow it.`);
    if (String(fields['disable-model-invocation']) === 'true') return [];
    const description = String(fields.description ?? '')
      .replace(/\s+/g, ' ')
      .slice(0, DESCRIPTION_CHARS);
    return [{ name: posix.basename(folder), folder, description, body }];
  });
}

/** For a runtime that cannot be pointed at them. */
export function skillIndex(skills: Skill[]): string {
  if (!skills.length) return '';
  const lines = skills.map(
    ({ name, folder, description }) => `- ${name} (${folder}/SKILL.md): ${description}`,
  );
  return `## Skills\n\nWhen one of these fits your task, read its file and follow it.\n\n${lines.join('\n')}`;
}
