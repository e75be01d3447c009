import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { type ImportOptions, runImport, sourceOf, withImportOptions } from './import.ts';

interface CatalogOptions {
  catalog?: string;
  ref?: string;
}

const CATALOG = [
  '--catalog <source>',
  'a folder or git repository of packages, in place of the usual catalogs',
] as const;

export function addCommands(program: Command): void {
  const template = program.command('template').description('start from a ready-made company');
  const listing = (name: string, description: string) =>
    template
      .command(name)
      .description(description)
      .option(...CATALOG)
      .option('--ref <ref>', 'a branch, tag or commit of the catalog');

  listing('list', 'list templates').action(action((cli, options: CatalogOptions) => list(cli, options)));
  listing('search <words...>', 'find templates by name, description, tags or who is in them').action(
    action((cli, options: CatalogOptions, words: string[]) => list(cli, options, words.join(' '))),
  );
  withImportOptions(
    template
      .command('install <template>')
      .description('import a template')
      .option(...CATALOG),
  ).action(
    action((cli, options: CatalogOptions & ImportOptions, name: string) =>
      runImport(cli, options, { type: 'template', name, ...catalogOf(options) }),
    ),
  );
}

function catalogOf({ catalog, ref }: CatalogOptions): CatalogOptions {
  if (!catalog || catalog === 'built-in') return { catalog, ref };
  const source = sourceOf(catalog, ref);
  return { catalog: source.type === 'path' ? source.path : source.url, ref };
}

async function list(cli: Cli, options: CatalogOptions, search?: string): Promise<void> {
  const { templates, warnings } = await cli.call('templates.list', {
    query: { search, ...catalogOf(options) },
  });
  for (const warning of warnings) cli.note(warning);
  await cli.printTable(
    templates,
    search ? 'No template matches.' : 'There are no packages in that catalog.',
    [
      { heading: 'template', cell: ({ slug }) => slug },
      { heading: 'agents', cell: ({ contents }) => contents.agent, numeric: true },
      { heading: 'skills', cell: ({ contents }) => contents.skill, numeric: true },
      { heading: 'licence', cell: ({ license }) => license },
      { heading: 'description', cell: ({ description }) => description, width: 80 },
    ],
  );
}
