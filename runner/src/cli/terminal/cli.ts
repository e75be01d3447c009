import type { IncomingMessage } from 'node:http';
import routes from 'virtual:routes';
import { HEADERS } from '@company-agents/shared/api/headers';
import type { Call, RouteName, Routes } from '@company-agents/shared/api/routes';
import { type PageReader, readAll } from '@company-agents/shared/contract/paging';
import { type CallInput, routeUrl } from '@company-agents/shared/contract/route';
import type { Command } from 'commander';
import { defaultCompany } from '../../base/default-company.ts';
import { UserError } from '../../base/errors.ts';
import { findGateway, restartNeeded } from '../../base/gateway-file.ts';
import { type Home, homeAt } from '../../base/paths.ts';
import { pickByName } from '../../base/pick-by-name.ts';
import { type HttpCall, HttpClient } from '../../link/http.ts';
import { ifTooOld } from '../../link/plane-age.ts';
import { rowLimit } from './options.ts';
import { type Column, formatCount, printable, table } from './output.ts';

interface GlobalOptions {
  json?: boolean;
  company?: string;
}

/** Long enough for the gateway's own retries against a slow control plane. */
const TIMEOUT_MS = 150_000;

/** How far past the end of a cut list its rows are counted. */
const COUNTED_ROWS = 1000;

/** A command that reads several companies has a `Cli` for each. */
let warnedOfRestart = false;

/** Wraps a command's work. It is given the CLI, the command's options and then its arguments. */
export function action<Options, Args extends unknown[]>(
  work: (cli: Cli, options: Options, ...args: Args) => unknown,
) {
  return async function run(this: Command): Promise<void> {
    using cli = new Cli(this.optsWithGlobals());
    await work(cli, this.opts() as Options, ...(this.processedArgs as Args));
  };
}

/** One command's view of the world: the gateway, the company meant, and how to print. */
export class Cli implements Disposable {
  readonly home: Home = homeAt();
  readonly json: boolean;
  readonly #companyRef: string | undefined;
  #gateway: { http: HttpClient; token: string } | undefined;
  #footnote: string | undefined;
  #companyId: Promise<string> | undefined;

  constructor({ json = false, company }: GlobalOptions) {
    this.json = json;
    this.#companyRef = company ?? (process.env.COMPANY_AGENTS_COMPANY || undefined);
  }

  readonly call: Call = async (name, input) => {
    const request = await this.#request(name, input);
    let warned = false;
    const answer = await this.#connect().http.json({
      ...request,
      onHeaders: (headers) => {
        warned = HEADERS.warnings in headers;
      },
    });
    if (warned) for (const warning of (answer as { warnings: string[] }).warnings) this.warn(warning);
    return answer as never;
  };

  /** The body of a route that streams. */
  async open<Name extends RouteName>(
    name: Name,
    input: CallInput<Routes[Name]>,
    signal?: AbortSignal,
  ): Promise<IncomingMessage> {
    const request = await this.#request(name, input);
    return this.#connect().http.open({ ...request, timeoutMs: 0, signal });
  }

  /** The answer to a request of any form. */
  send(method: string, path: string, body?: unknown): Promise<IncomingMessage> {
    const { http, token } = this.#connect();
    return http.open({ method, path, body, headers: { authorization: `Bearer ${token}` }, timeoutMs: 0 });
  }

  /** As much of a paged list as `--limit` asks for. Without `count`, the rest is counted by reading on. */
  async readRows<Item extends { id: string }>(
    limit: number | undefined,
    readPage: PageReader<Item>,
    count?: () => Promise<number>,
  ): Promise<Item[]> {
    const most = rowLimit(this.json, limit);
    const rows = await readAll(readPage, most);
    if (this.json || rows.length < most) return rows;
    const total = await count?.().catch(ifTooOld(undefined));
    if (total !== undefined) {
      this.noteCut(most, total);
      return rows;
    }
    const readOn: PageReader<Item> = (page) => readPage({ ...page, after: page.after ?? rows.at(-1)?.id });
    const rest = await readAll(readOn, COUNTED_ROWS);
    this.noteCut(most, most + rest.length, rest.length < COUNTED_ROWS);
    return rows;
  }

  /** Has the next thing printed say how much of its list it shows. */
  noteCut(shown: number, total: number, exact = true): void {
    if (this.json || total <= shown) return;
    const all = `${formatCount(total)}${exact ? '' : ' or more'}`;
    this.#footnote = `Showing ${formatCount(shown)} of ${all}. --limit lists more.`;
  }

  companyId(): Promise<string> {
    this.#companyId ??= this.#chooseCompany();
    return this.#companyId;
  }

  get gatewayUrl(): string {
    return this.#connect().http.url;
  }

  get namesCompany(): boolean {
    return this.#companyRef !== undefined;
  }

  /** For a command that reads several companies at once. */
  inCompany(company: string): Cli {
    return new Cli({ json: this.json, company });
  }

  /** Makes later calls go to this company, for a command that names one as its argument. */
  async selectCompany(ref: string): Promise<string> {
    this.#companyId = this.call('companies.list', {}).then((all) => pickByName(all, ref, 'company').id);
    return this.#companyId;
  }

  /** Prints `value` with `--json`, and otherwise what `render` makes of it. */
  async print(value: unknown, render: () => string | Promise<string>): Promise<void> {
    console.log(this.json ? JSON.stringify(value, null, 2) : await render());
    if (this.#footnote) this.note(this.#footnote);
    this.#footnote = undefined;
  }

  /** Prints a list. Columns that look names up come from a function, which `--json` does not call. */
  printTable<Item>(
    items: Item[],
    whenEmpty: string,
    columns: Column<Item>[] | (() => Promise<Column<Item>[]>),
  ): Promise<void> {
    return this.print(items, async () =>
      table(items, Array.isArray(columns) ? columns : await columns(), whenEmpty),
    );
  }

  /** A remark for a person. It goes to stderr, so that stdout stays the result. */
  note(message: string): void {
    console.error(printable(message));
  }

  warn(message: string): void {
    this.note(`warning: ${message}`);
  }

  [Symbol.dispose](): void {
    this.#gateway?.http[Symbol.dispose]();
  }

  async #request(name: RouteName, input: object): Promise<HttpCall> {
    const route = routes[name];
    const { query, body, ...params } = input as { query?: object; body?: unknown };
    const companyId = route.path.includes(':companyId') ? await this.companyId() : undefined;
    const headers = { authorization: `Bearer ${this.#connect().token}` };
    return {
      method: route.method,
      path: routeUrl(route, { ...params, companyId }, query),
      headers,
      body,
      timeoutMs: TIMEOUT_MS,
    };
  }

  #connect() {
    if (this.#gateway) return this.#gateway;
    const file = findGateway(this.home);
    if (!file)
      throw new UserError(`Nothing is running on ${this.home.root}. Start it with: company-agents up`);
    const mismatch = restartNeeded(file);
    if (mismatch && !warnedOfRestart) this.warn(mismatch);
    warnedOfRestart = true;
    this.#gateway = { http: new HttpClient(file.url, 'the runner'), token: file.token };
    return this.#gateway;
  }

  async #chooseCompany(): Promise<string> {
    const ref = this.#companyRef;
    const ids = (await this.call('machine.get', {})).companies.map(({ id }) => id);
    const known =
      !ref && ids.length === 1 ? ids[0] : ids.find((id) => id === (ref ?? defaultCompany(this.home)));
    if (known) return known;
    const companies = await this.call('companies.list', {});
    if (ref) return pickByName(companies, ref, 'company').id;
    if (!companies.length)
      throw new UserError(
        'There is no company yet. Create one with: company-agents company create --name NAME',
      );
    throw new UserError(
      `There are several companies. Choose one with --company, or for good with \`company use\`: ${companies.map(({ name }) => name).join(', ')}`,
    );
  }
}
