import { basename } from 'node:path';
import type { Agent } from '@company-agents/shared/contract/agents';
import type { Project } from '@company-agents/shared/contract/projects';
import type { WorkSettings } from '@company-agents/shared/contract/work';
import { findName } from '@company-agents/shared/input/names';
import { canonicalAddress, localPathOf } from '@company-agents/shared/repositories';
import { slugify } from '@company-agents/shared/text';
import { RUNTIMES } from '../../adapters/clis/runtimes.ts';
import { listAdapters } from '../../adapters/registry.ts';
import { UserError } from '../../base/errors.ts';
import { loadConfig } from '../../config/load.ts';
import type { Cli } from '../terminal/cli.ts';
import { checkoutAround, gitIn } from '../terminal/git.ts';
import { allAgents, allProjects, idOf } from '../terminal/lookups.ts';
import { proposeBudgetUsd, proposeCommands, type TopFiles } from './init-detect.ts';
import { isFolder } from './repository-address.ts';
import { type WorkOptions, workOf } from './work-options.ts';

export interface InitOptions extends WorkOptions {
  name?: string;
  adapter?: string;
  reviewerAdapter?: string;
  taskBudget?: number;
  dryRun?: boolean;
  yes?: boolean;
}

/** An agent that the company has, or the adapter to hire one on. With neither, the post stays empty. */
export interface Post {
  agent?: Agent;
  adapterType?: string;
}

export interface InitPlan {
  hasCompany: boolean;
  name: string;
  /** Set when `init` has been run for this repository before. */
  project?: Project;
  /** What was given, and what is proposed for the settings that the project does not have yet. */
  work: WorkSettings;
  taskBudgetUsd: number;
  engineer: Post;
  reviewer: Post;
}

/** Works out what `init` would do, and changes nothing. */
export async function planInit(cli: Cli, options: InitOptions): Promise<InitPlan> {
  const here = await checkoutAround(process.cwd());
  const repo = options.repo ?? here;
  if (repo === undefined)
    throw new UserError(
      'This folder is not in a git checkout. Run init in the one that agents are to work on, or name it with --repo.',
    );
  const given = (await workOf(cli, { ...options, repo })) ?? {};
  const { repository } = given;
  if (!repository) throw new UserError('init makes a project on a repository, so --repo cannot be none.');
  // A remote is not fetched. The checkout that the person stands in speaks for it.
  const local = localPathOf(repository);
  const folder = local === undefined ? here : isFolder(local) ? local : undefined;
  const { paths, ...files } = await committedFiles(folder);

  const hasCompany = cli.namesCompany || (await cli.call('companies.list', {})).length > 0;
  const [projects, agents] = hasCompany ? await Promise.all([allProjects(cli), allAgents(cli)]) : [[], []];
  const name =
    options.name ?? (basename(folder ?? canonicalAddress(repository)).replace(/\.git$/, '') || 'project');
  const named = projects.find(({ slug }) => slug === projectSlug(name));
  const isHere = ({ work }: Project) =>
    canonicalAddress(work?.own?.repository ?? '') === canonicalAddress(repository);
  if (named?.work?.repository && !isHere(named) && !(options.name && options.repo))
    throw new UserError(
      `The project ${named.slug} works on ${named.work.repository}. Name this one, with --name.`,
    );
  const project = options.name ? named : (projects.find(isHere) ?? named);

  const proposed = Object.entries(await proposeCommands(files, (text) => cli.warn(text)));
  const work: WorkSettings = Object.fromEntries(
    [...proposed.filter(([key]) => !(key in (project?.work?.own ?? {}))), ...Object.entries(given)].filter(
      ([, value]) => value !== undefined,
    ),
  );

  const [first, second] = chooseAdapters(cli, options);
  const post = (slug: string, adapterType: string | undefined, asked: string | undefined): Post => {
    const agent = agents.find(
      (each) => each.status !== 'terminated' && new RegExp(`^${slug}(-\\d+)?$`).test(each.slug),
    );
    if (agent && asked && agent.adapterType !== adapterType)
      cli.warn(
        `${agent.slug} stays on ${agent.adapterType}. To move it: company-agents agent update ${agent.slug} --adapter ${adapterType}`,
      );
    return agent ? { agent } : { adapterType };
  };
  const engineer = post('engineer', first, options.adapter);
  // A name that fits nobody is refused before anyone is hired. `reviewer` is the one that init would hire.
  const wanted = work.reviewer?.replace(/^@/, '').toLowerCase();
  const hiresReviewer = wanted === 'reviewer' && !agents.some(({ slug }) => slug === wanted);
  if (hiresReviewer) delete work.reviewer;
  else if (wanted && wanted !== 'person') {
    if (!hasCompany) throw new UserError(`There is no agent "${work.reviewer}" yet. Leave out --reviewer.`);
    await idOf(cli, 'agent', wanted);
  }
  const namesReviewer = !hiresReviewer && 'reviewer' in { ...project?.work?.own, ...work };
  return {
    hasCompany,
    name: project?.name ?? name,
    project,
    work,
    taskBudgetUsd: options.taskBudget ?? engineer.agent?.taskBudgetUsd ?? proposeBudgetUsd(paths.length),
    engineer,
    reviewer: namesReviewer ? {} : post('reviewer', second, options.reviewerAdapter),
  };
}

async function committedFiles(folder: string | undefined): Promise<TopFiles & { paths: string[] }> {
  if (!folder) return { paths: [], names: [], read: async () => '' };
  const git = gitIn(folder);
  if (!(await git.ask('rev-parse', '--verify', '--quiet', 'HEAD')))
    throw new UserError(
      `${folder} has no commit yet. Make one, so that the work has something to start from.`,
    );
  const paths = (await git.run(['ls-tree', '-r', '-z', '--name-only', 'HEAD'])).split('\0').filter(Boolean);
  const names = [...new Set(paths.map((path) => path.replace(/\/.*/s, '')))];
  return { paths, names, read: async (file) => (await git.ask('cat-file', 'blob', `HEAD:${file}`)) ?? '' };
}

export const projectSlug = (name: string): string => slugify(name) || 'project';

/** A second model finds what the first missed, so the reviewer gets another CLI if there is one. */
function chooseAdapters(cli: Cli, options: InitOptions): (string | undefined)[] {
  const config = loadConfig(cli.home.config);
  const adapters = listAdapters(config);
  const known = (typed: string | undefined) => {
    const name = typed && findName(typed, [...adapters.keys()]);
    if (typed && !name)
      throw new UserError(
        `There is no adapter "${typed}". This machine has: ${[...adapters.keys()].join(', ')}.`,
      );
    return name;
  };
  const installed = RUNTIMES.map(({ name }) => name).filter((name) => adapters.get(name)?.offered);
  const chosen = known(options.adapter ?? config.defaultAdapter);
  return [chosen ?? installed[0], known(options.reviewerAdapter) ?? chosen ?? installed[1] ?? installed[0]];
}
