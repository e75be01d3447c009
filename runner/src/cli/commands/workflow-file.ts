import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { InputFiles } from '@company-agents/shared/contract/workflow-definition';
import { WORKFLOW_LIMITS } from '@company-agents/shared/workflow-limits';
import { UserError } from '../../base/errors.ts';
import { findGateway } from '../../base/gateway-file.ts';
import type { Cli } from '../terminal/cli.ts';
import { allAgents } from '../terminal/lookups.ts';
import { readTextFile } from '../terminal/options.ts';

/** Reads files for a workflow or a run, each under the name that steps will find it by. */
export function readInputFiles(files: { name: string; path: string }[]): InputFiles {
  let bytes = 0;
  return files.map(({ name, path }) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) throw new UserError(`There is no file ${path}.`);
    bytes += stats.size;
    if (bytes > WORKFLOW_LIMITS.filesBytes) {
      throw new UserError(
        `With ${path}, the input files are over the limit of ${WORKFLOW_LIMITS.filesBytes} bytes. Keep large files in a repository.`,
      );
    }
    return { path: name, base64: readFileSync(path).toString('base64') };
  });
}

/** A workflow file, with those of the files it lists that exist. Compiling it names the rest, with their lines. */
export async function loadWorkflow(fileName: string) {
  const { readWorkflowFile } = await import('@company-agents/shared/workflows/file');
  const source = readTextFile(fileName);
  const { file, refuse } = readWorkflowFile(source, fileName);
  const folder = realpathSync(dirname(fileName));
  const present = file.files
    .map((name, index) => ({ name, index, path: join(folder, name) }))
    .filter(({ path }) => statSync(path, { throwIfNoEntry: false })?.isFile());
  // A workflow from someone else must not be able to hand its agents any file on this machine.
  const outside = present.filter(({ path }) => !realpathSync(path).startsWith(join(folder, sep)));
  if (outside.length) {
    throw refuse(
      outside.map(({ name, index }) => ({
        path: ['files', index],
        message: `${name} is a link out of this file's folder. Copy it in.`,
      })),
    );
  }
  return { file, body: { source, fileName, files: readInputFiles(present) } };
}

export async function validate(cli: Cli, _: unknown, fileName: string): Promise<void> {
  const { compileWorkflow } = await import('@company-agents/shared/workflows/compile');
  const { file, body } = await loadWorkflow(fileName);
  const agentsChecked = findGateway(cli.home) !== undefined;
  const agents = agentsChecked
    ? (await allAgents(cli)).filter(({ status }) => status !== 'terminated')
    : [...new Set(file.steps.flatMap(({ agent }) => agent?.toLowerCase() ?? []))].map((slug) => ({
        id: slug,
        slug,
      }));
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const { name, slug, stepIds } = compileWorkflow(body.source, { ...body, agents, warn });
  for (const warning of warnings) cli.warn(warning);
  if (!agentsChecked)
    cli.note('Nothing is running on this machine, so the names of agents were not checked.');
  await cli.print(
    { valid: true, name, slug, steps: stepIds, agentsChecked, ...(warnings.length > 0 && { warnings }) },
    () => `${fileName} is valid: ${stepIds.join(', ')}`,
  );
}
