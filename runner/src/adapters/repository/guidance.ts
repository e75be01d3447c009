import { UserError } from '../../base/errors.ts';
import type { RunContext } from '../sdk/adapter.ts';
import { WorkspaceReader } from './files.ts';
import { findRules, RULE_FILES, type Rule, rulesText } from './rules.ts';
import { findSkills, type Skill, skillIndex } from './skills.ts';

export const CLAUDE_SKILLS = '.claude/skills';
export const SHARED_SKILLS = '.agents/skills';

/**
 * What a repository has written for coding agents. Each CLI loads a different part of it by itself, so an
 * adapter names that part and passes on the rest. With no repository there is nothing to pass on.
 */
export class Guidance {
  /** The workspace is a clone whose hooks and settings must not take effect. */
  readonly restricted: boolean;
  /** The workspace is a clone whose hooks and settings the machine's owner allows. */
  readonly trusted: boolean;
  readonly #reader: WorkspaceReader | undefined;
  readonly #rules: Rule[];
  readonly #title: string;

  static async of(ctx: RunContext, title: string): Promise<Guidance> {
    const nested = await ctx.repository?.trackedFiles?.(RULE_FILES.map((name) => `**/${name}`));
    return new Guidance(ctx, title, nested ?? []);
  }

  private constructor({ repository, workspacePath }: RunContext, title: string, nested: string[]) {
    this.trusted = repository?.agentSettings === true;
    this.restricted = Boolean(repository) && !this.trusted;
    this.#title = title;
    this.#reader = repository && new WorkspaceReader(workspacePath);
    this.#rules = this.#reader ? findRules(this.#reader, nested) : [];
  }

  /** Whether the path exists, and stays in the workspace. */
  has(path: string): boolean {
    return Boolean(this.#reader?.resolve(path));
  }

  /** The first of these that exists, wherever it leads, as a list of one or none. */
  firstOf(paths: string[]): string[] {
    return paths.filter((path) => this.has(path) || this.#reader?.escaping.has(path)).slice(0, 1);
  }

  /** A link out of the workspace among these files and folders of skills, if there is one. */
  leadsOut(paths: string[]): string | undefined {
    if (!this.#reader) return undefined;
    findSkills(this.#reader, paths);
    const escaping = [...this.#reader.escaping];
    return escaping.find((link) => paths.some((path) => `${link}/`.startsWith(`${path}/`)));
  }

  rules(isLoaded: (rule: Rule) => boolean = () => false): string {
    return rulesText(this.#rules, isLoaded);
  }

  /** The skills that the runtime does not find in `ownFolders`. Of two with one name, the first counts. */
  skills(ownFolders: string[] = []): Skill[] {
    if (!this.#reader) return [];
    const names = new Set(findSkills(this.#reader, ownFolders).map(({ name }) => name));
    return findSkills(this.#reader, [CLAUDE_SKILLS, SHARED_SKILLS]).filter(
      ({ name }) => !names.has(name) && names.add(name),
    );
  }

  /**
   * All that a runtime lacks, as text, given the files and skill folders that it always loads by itself.
   * It may follow a link in those to anywhere, so one that leads out of the workspace stops the run.
   */
  besides({ files = [], skills = [] }: { files?: string[]; skills?: string[] }): string {
    const index = skillIndex(this.skills(skills));
    const link = this.leadsOut([...files, ...skills]);
    if (link)
      throw new UserError(
        `The repository's ${link} is a link out of the workspace, and ${this.#title} may follow it. Replace the link with the file, or use another adapter.`,
      );
    return [this.rules(({ path }) => files.includes(path)), index].filter(Boolean).join('\n\n');
  }

  /**
   * Stops the run if the repository has one of these settings, which the runtime cannot be told to ignore.
   * With `holding`, a readable file counts only if it matches.
   */
  refuseSettings(paths: string[], holding = /^/): void {
    const [found] = this.firstOf(paths.filter((path) => this.#reader?.text(path)?.match(holding) !== null));
    if (found && this.restricted)
      throw new UserError(
        `${this.#title} cannot be told to ignore the repository's ${found}. Allow it with "agentSettings": true under "repositories" in this machine's config.json, or use another adapter.`,
      );
  }
}
