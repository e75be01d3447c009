import {
  existsSync,
  globSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { InlineFiles } from '@company-agents/shared/contract/files';
import { type ExportRequest, PARTS } from '@company-agents/shared/contract/packages';
import type { Command } from 'commander';
import { UserError } from '../../base/errors.ts';
import { fromInline } from '../../packages/files.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { commaList } from '../terminal/options.ts';
import { partList } from './import.ts';
import { describeCounts, section } from './import-view.ts';

type ExportOptions = Partial<ExportRequest> & { out: string; force?: boolean };

export function addExportCommand(company: Command): void {
  company
    .command('export [company]')
    .description('write a company to a folder, as a package')
    .requiredOption('--out <folder>', 'where to write it')
    .option('--include <parts>', `all, or any of ${PARTS.join(', ')} (default: company,agents)`, partList)
    .option('--agents <slugs>', 'only these agents', commaList)
    .option('--skills <slugs>', 'only these skills', commaList)
    .option('--projects <projects>', 'only these projects', commaList)
    .option('--issues <tasks>', 'only these tasks, by number, id or slug', commaList)
    .option('--project-issues <projects>', 'the tasks of these projects', commaList)
    .option('--expand-referenced-skills', 'copy in the content of skills that are only references')
    .option('--force', 'write into a folder that is not empty, over files of the same name')
    .action(action(exportTo));
}

async function exportTo(cli: Cli, { out, force, ...body }: ExportOptions, company?: string): Promise<void> {
  const folder = resolve(out);
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new UserError(`${out} is a file, not a folder.`);
  if (!force && existsSync(folder) && readdirSync(folder).some((name) => !/^\.(git|DS_Store)$/.test(name)))
    throw new UserError(`${out} is not empty. Choose another folder, or add --force.`);
  if (company) await cli.selectCompany(company);
  const { files, counts, warnings } = await cli.call('exports.create', { body });
  const stale = staleDocuments(folder, files);
  if (stale.length)
    warnings.push(`These are not part of this export, but an import would read them: ${stale.join(', ')}.`);
  writeFolder(folder, files);
  await cli.print({ out: folder, files: Object.keys(files), counts, warnings }, () =>
    [`Exported ${describeCounts(counts)} to ${folder}.`, ...section('Warnings', warnings)].join('\n\n'),
  );
}

function staleDocuments(folder: string, files: InlineFiles): string[] {
  return globSync('**/{AGENT,AGENTS,TEAM,PROJECT,TASK,SKILL}.md', { cwd: folder })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => !Object.hasOwn(files, path));
}

/** A new folder appears whole or not at all. */
function writeFolder(folder: string, files: InlineFiles): void {
  const draft = existsSync(folder) ? folder : `${folder}.${process.pid}.tmp`;
  for (const [path, { bytes, executable }] of fromInline(files)) {
    const file = join(draft, path);
    mkdirSync(dirname(file), { recursive: true });
    rmSync(file, { force: true });
    writeFileSync(file, bytes, { mode: executable ? 0o777 : 0o666 });
  }
  if (draft !== folder) renameSync(draft, folder);
}
