import { readAll } from '@company-agents/shared/contract/paging';
import type { Skill } from '@company-agents/shared/contract/skills';
import { messageOf } from '@company-agents/shared/errors';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import { fromInline } from '../../packages/files.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, idOf, labeller } from '../terminal/lookups.ts';
import { commaList } from '../terminal/options.ts';
import { fields, printable } from '../terminal/output.ts';
import { sourceOf } from './import.ts';
import { section } from './import-view.ts';

interface AddOptions {
  ref?: string;
  replace?: boolean;
  agent?: string[];
}

export function addCommands(program: Command): void {
  const skill = program.command('skill').description("keep the company's library of skills");

  skill
    .command('add <source>')
    .description('add the skills in a folder or git repository')
    .option('--ref <ref>', 'a branch, tag or commit of a git source')
    .option('--replace', 'overwrite a skill of the same slug')
    .option('--agent <agents>', 'give them to these agents', commaList)
    .action(action(add));
  skill
    .command('list')
    .description('list skills')
    .option('--agent <agent>', "only this agent's")
    .action(action(list));
  skill.command('show <skill>').description('show a skill and its SKILL.md').action(action(show));
  for (const [verb, change, description] of [
    ['assign', 'add', 'give skills to agents'],
    ['unassign', 'remove', 'take skills from agents'],
  ] as const) {
    skill
      .command(`${verb} <skills...>`)
      .description(description)
      .requiredOption('--agent <agents>', 'the agents', commaList)
      .action(
        action((cli, { agent }: { agent: string[] }, refs: string[]) => assign(cli, change, agent, refs)),
      );
  }
  skill
    .command('fetch [skills...]')
    .description('fetch referenced skills to this machine, and verify them')
    .action(action(fetch));
  skill
    .command('remove <skill>')
    .description('remove a skill from the library and from every agent')
    .action(action(remove));
}

const allSkills = (cli: Cli) => readAll((query) => cli.call('skills.list', { query }));
const agentIdsOf = (cli: Cli, refs: string[]) => Promise.all(refs.map((ref) => idOf(cli, 'agent', ref)));
const originOf = ({ source }: Skill) =>
  source ? `${source.repo}@${source.commit?.slice(0, 7) ?? source.ref ?? 'HEAD'}` : 'library';

async function named(cli: Cli, refs: string[]): Promise<Skill[]> {
  const skills = (await allSkills(cli)).map((skill) => ({ ...skill, name: skill.slug }));
  return refs.map((ref) => pickByName(skills, ref, 'skill'));
}

async function add(cli: Cli, { ref, replace, agent = [] }: AddOptions, source: string): Promise<void> {
  const agentIds = await agentIdsOf(cli, agent);
  const collisionStrategy = replace ? ('replace' as const) : ('rename' as const);
  const body = { source: sourceOf(source, ref), include: { skills: true }, collisionStrategy };
  const { plan, digest } = await cli.call('imports.preview', { body });
  if (!plan.items.length) throw new UserError(`${source} has no SKILL.md.`);
  const clash = plan.items.find((item) => item.action === 'rename');
  if (clash) throw new UserError(`${clash.reason} Name it otherwise, or add --replace.`);
  const { skills, warnings } = await cli.call('imports.apply', { body: { ...body, digest } });
  for (const agentId of agentIds)
    await cli.call('skills.assign', { agentId, body: { add: skills.map(({ id }) => id) } });
  await cli.print(skills, () =>
    [printable(`Added ${skills.map(({ slug }) => slug).join(', ')}.`), ...section('Warnings', warnings)].join(
      '\n\n',
    ),
  );
}

async function list(cli: Cli, { agent }: { agent?: string }): Promise<void> {
  const agentId = agent && (await idOf(cli, 'agent', agent));
  const skills = (await allSkills(cli)).filter(({ agentIds }) => !agentId || agentIds.includes(agentId));
  await cli.printTable(skills, 'No skills yet. Add one with: company-agents skill add FOLDER', [
    { heading: 'slug', cell: ({ slug }) => slug },
    { heading: 'agents', cell: ({ agentIds }) => agentIds.length, numeric: true },
    { heading: 'from', cell: originOf },
    { heading: 'description', cell: ({ description }) => description },
  ]);
}

async function show(cli: Cli, _: object, skillId: string): Promise<void> {
  const skill = await cli.call('skills.get', { skillId });
  await cli.print(skill, async () => {
    const about = fields({
      Skill: skill.slug,
      From: originOf(skill),
      Licence: skill.source?.license,
      Agents: skill.agentIds.map(labeller(await allAgents(cli))).join(', ') || 'none',
      Files: Object.keys(skill.files).join('\n'),
    });
    return `${about}\n\n${printable(String(fromInline(skill.files).get('SKILL.md')?.bytes ?? '')).trimEnd()}`;
  });
}

async function assign(cli: Cli, change: 'add' | 'remove', agents: string[], refs: string[]): Promise<void> {
  const [skills, agentIds] = await Promise.all([named(cli, refs), agentIdsOf(cli, agents)]);
  const body = { [change]: skills.map(({ id }) => id) };
  const results = await Promise.all(agentIds.map((agentId) => cli.call('skills.assign', { agentId, body })));
  const [verb, preposition] = change === 'add' ? ['Gave', 'to'] : ['Took', 'from'];
  await cli.print(results, () =>
    printable(`${verb} ${skills.map(({ slug }) => slug).join(', ')} ${preposition} ${agents.join(', ')}.`),
  );
}

async function fetch(cli: Cli, _: object, refs: string[]): Promise<void> {
  const skills = (refs.length ? await named(cli, refs) : await allSkills(cli)).filter(({ source }) => source);
  const results = await Promise.all(
    skills.map(({ id, slug }) =>
      cli.call('skills.fetch', { skillId: id }).then(
        ({ files }) => ({ id, slug, files: Object.keys(files), error: null }),
        (error) => ({ id, slug, files: [], error: messageOf(error) }),
      ),
    ),
  );
  const failures = results.flatMap(({ slug, error }) => (error ? `${slug}: ${error}` : []));
  if (failures.length)
    throw new UserError(
      `${failures.length} of ${results.length} could not be fetched.\n${failures.join('\n')}`,
    );
  await cli.print(results, () =>
    results.length
      ? printable(`Fetched and verified ${results.map(({ slug }) => slug).join(', ')}.`)
      : 'No skill is a reference.',
  );
}

async function remove(cli: Cli, _: object, ref: string): Promise<void> {
  const [{ id, slug }] = (await named(cli, [ref])) as [Skill];
  await cli.print(await cli.call('skills.delete', { skillId: id }), () =>
    printable(`Removed the skill ${slug}.`),
  );
}
