import type { Agent } from '@company-agents/shared/contract/agents';
import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { allAgents, allTeams, labeller } from '../terminal/lookups.ts';
import { dim, printable } from '../terminal/output.ts';

type Node = Pick<Agent, 'id' | 'slug' | 'name' | 'role' | 'title' | 'status' | 'teamId'> & {
  reports: Node[];
};

export function addCommands(program: Command): void {
  program.command('org').description('print who reports to whom').action(action(org));
}

async function org(cli: Cli): Promise<void> {
  const employed = (await allAgents(cli)).filter(({ status }) => status !== 'terminated');
  const byManager = Map.groupBy(employed, ({ reportsTo }) => reportsTo);
  const below = (managerId: string | null): Node[] =>
    (byManager.get(managerId) ?? []).map(({ id, slug, name, role, title, status, teamId }) => ({
      id,
      slug,
      name,
      role,
      title,
      status,
      teamId,
      reports: below(id),
    }));
  const roots = below(null);
  await cli.print(roots, async () => {
    const team = labeller(await allTeams(cli));
    const draw = (node: Node, first: string, rest: string): string[] => {
      const about = [
        node.title || node.role,
        team(node.teamId),
        node.status !== 'idle' && node.status,
      ].filter(Boolean);
      const branches = node.reports.flatMap((report) =>
        report === node.reports.at(-1)
          ? draw(report, `${rest}└─ `, `${rest}   `)
          : draw(report, `${rest}├─ `, `${rest}│  `),
      );
      return [`${dim(first)}${node.slug}  ${dim(printable(about.join(' · ')))}`, ...branches];
    };
    return roots.flatMap((root) => draw(root, '', '')).join('\n') || 'No agents yet.';
  });
}
