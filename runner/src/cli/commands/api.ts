import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { parseJson } from '@company-agents/shared/parse';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../base/errors.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { readTextFile } from '../terminal/options.ts';
import { printable } from '../terminal/output.ts';

type Field = [name: string, value: unknown];

interface ApiOptions {
  method?: string;
  rawField?: Field[];
  field?: Field[];
  input?: string;
  paginate?: boolean;
}

const COMPANY_PLACEHOLDER = /\{company(Id)?\}|:companyId\b/;

export function addCommands(program: Command): void {
  program
    .command('api <route>')
    .summary('call any route of the API, signed in')
    .description(
      "call any route of the API, signed in; one that does not start with /api is the company's, as in: api tasks",
    )
    .addOption(
      new Option('-X, --method <method>', 'default: GET, or POST when there are fields or --input').choices([
        'GET',
        'POST',
        'PUT',
        'PATCH',
        'DELETE',
      ]),
    )
    .option(
      '-f, --raw-field <name=text>',
      'a field of text; with -X GET it goes in the query',
      fieldOf(String),
    )
    .option(
      '-F, --field <name=value>',
      'the same, but read as JSON where it is that, and @FILE as its text',
      fieldOf(typed),
    )
    .addOption(
      new Option('--input <file>', 'the whole JSON body, or - for stdin').conflicts(['field', 'rawField']),
    )
    .option('--paginate', 'read a list to its end')
    .action(action(api));
}

function fieldOf(read: (text: string) => unknown) {
  return (pair: string, earlier: Field[] = []): Field[] => {
    const [, name, text = ''] = pair.match(/^([^=]+)=(.*)$/s) ?? [];
    if (!name) throw new InvalidArgumentError('Give a name and a value, such as title=Hello.');
    return [...earlier, [name, read(text)]];
  };
}

function typed(text: string): unknown {
  if (text.startsWith('@')) return readTextFile(text.slice(1));
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

async function api(cli: Cli, options: ApiOptions, route: string): Promise<void> {
  const { rawField = [], field = [], input, paginate } = options;
  const fields = [...rawField, ...field];
  const method = options.method ?? (fields.length || input ? 'POST' : 'GET');
  if (method === 'GET' && input) throw new UserError('A GET takes no --input.');
  if (method !== 'GET' && paginate) throw new UserError('--paginate goes only with GET. Add -X GET.');
  const url = await urlOf(cli, route);
  if (method === 'GET') for (const [name, value] of fields) url.searchParams.set(name, String(value));
  const body = input
    ? parseJson(readTextFile(input), input)
    : method !== 'GET'
      ? Object.fromEntries(fields)
      : undefined;
  const send = () => cli.send(method, url.pathname + url.search, body);

  const response = await send();
  if (!response.headers['content-type']?.startsWith('application/json')) {
    if (!process.stdout.isTTY) return pipeline(response, process.stdout, { end: false });
    for await (const text of response.setEncoding('utf8')) process.stdout.write(printable(text));
    return;
  }
  const answer = await json(response);
  if (paginate && Array.isArray(answer)) await readOn(answer, url, send);
  const text = JSON.stringify(answer, null, 2);
  console.log(process.stdout.isTTY ? printable(text) : text);
}

/** A list that has no pages refuses `after`, or gives the same items again. */
async function readOn(items: { id?: string; seq?: number }[], url: URL, send: () => ReturnType<Cli['send']>) {
  const lastOf = (page: typeof items) => page.at(-1)?.id ?? page.at(-1)?.seq;
  for (let after = lastOf(items); after !== undefined; after = lastOf(items)) {
    url.searchParams.set('after', String(after));
    const page = (await json(await send())) as typeof items;
    if (!page.length || lastOf(page) === after) return;
    items.push(...page);
  }
}

/** Only ever the gateway's own address, since the request carries its token. */
async function urlOf(cli: Cli, route: string): Promise<URL> {
  const given = route.startsWith(`${cli.gatewayUrl}/`) ? route.slice(cli.gatewayUrl.length) : route;
  if (/^\w+:\/\//.test(given))
    throw new UserError('Give a path, such as /api/machine or tasks, not an address.');
  const path = given.replace(/^\/+/, '');
  const whole = /^(api|healthz)(\/|$)/.test(path)
    ? `/${path}`
    : `/api${/^companies\b/.test(path) ? '' : '/companies/{company}'}${path && `/${path}`}`;
  const companyId = COMPANY_PLACEHOLDER.test(whole) ? await cli.companyId() : '';
  return new URL(cli.gatewayUrl + whole.replace(COMPANY_PLACEHOLDER, companyId));
}
