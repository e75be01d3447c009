import type { Call } from '@company-agents/shared/api/routes';
import { readAll } from '@company-agents/shared/contract/paging';
import { messageOf } from '@company-agents/shared/errors';
import { parseZone } from '@company-agents/shared/input/times';
import { checkAgent, type Known } from '../adapters/agent-check.ts';

/** What a company has stored that would be refused or warned of if it were written now. It all still loads. */
export async function storedWarnings(call: Call, known: Known): Promise<string[]> {
  const [company, agents, workflows, routines] = await Promise.all([
    call('companies.get', {}),
    readAll((query) => call('agents.list', { query })),
    readAll((query) => call('workflows.list', { query })),
    readAll((query) => call('routines.list', { query })),
  ]);
  const warnings = agents
    .filter(
      (agent) =>
        agent.status !== 'terminated' && !('unreadable' in agent || 'unreadable' in agent.runtimeConfig),
    )
    .flatMap((agent) => checkAgent(agent, known).map(({ message }) => `The agent ${agent.slug}: ${message}`));
  const attempt = (what: string, read: () => unknown) => {
    try {
      read();
    } catch (error) {
      warnings.push(`${what}: ${messageOf(error)}`);
    }
  };
  attempt("The company's time zone", () => parseZone(company.timezone));
  for (const { slug, triggers } of routines) {
    for (const trigger of triggers)
      attempt(
        `The routine ${slug}`,
        () => trigger.kind === 'schedule' && parseZone(trigger.timezone ?? 'UTC'),
      );
  }
  for (const { id, slug } of workflows) {
    const { readWorkflowFile } = await import('@company-agents/shared/workflows/file');
    const { source } = await call('workflows.get', { workflowId: id });
    attempt(`The workflow ${slug} may not do what it says. Mend it and apply it again`, () =>
      warnings.push(...readWorkflowFile(source, slug).warnings.map((warning) => `The workflow ${warning}`)),
    );
  }
  return warnings.map((warning) => `${company.name}: ${warning}`);
}
