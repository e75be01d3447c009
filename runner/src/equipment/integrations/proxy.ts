import { jsonObject } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { usdToMicros } from '@company-agents/shared/money/amounts';
import { formatUsd } from '@company-agents/shared/money/dollars';
import { parse } from '@company-agents/shared/parse';
import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import { toolMatches, toolsMatching, toolsMeantBy } from '../../adapters/tool-names.ts';
import { UserError } from '../../base/errors.ts';
import type { IntegrationConfig } from '../../config/integrations.ts';
import type { RunHandle } from '../../run/handle.ts';
import type { Tool } from '../../run/tool.ts';
import { ToolContent } from '../../run/tool-content.ts';
import type { SecretStore } from '../../vault/secrets.ts';
import { clearCall } from '../held-actions/gate.ts';
import type { ServiceAccess } from '../services/access.ts';
import { book, checkAffordable } from '../services/billing.ts';
import type { Keeper } from '../services/keeper.ts';
import { Connection } from './connection.ts';
import { endpointOf, runVariables } from './endpoint.ts';
import { type Offered, offeredTools, reasonOf } from './terms.ts';

export interface IntegrationAccess extends ServiceAccess {
  store: SecretStore;
  machineName: string;
}

/** One integration as one run sees it. Every call goes to the server: nothing is cached, and nothing retried. */
export class IntegrationProxy {
  readonly #access: IntegrationAccess;
  readonly #run: RunHandle;
  readonly #name: string;
  readonly #config: IntegrationConfig;
  readonly #keeper: Keeper<Connection>;
  readonly #timeout: number;
  readonly #pending = new Set<AbortController>();

  constructor(access: IntegrationAccess, name: string, config: IntegrationConfig) {
    const { pool, setup, run } = access;
    this.#access = access;
    this.#run = run;
    this.#name = name;
    this.#config = config;
    this.#timeout = config.timeoutSec * 1000;
    this.#keeper = pool.keeperFor(setup, run, `mcp-${name}`, config.scope);
    setup.resources.defer(() => {
      for (const call of this.#pending) call.abort();
    });
  }

  /** Starts the server, and adds its tools to the run's. */
  async equip(): Promise<void> {
    const { setup, machineName } = this.#access;
    try {
      const tools = await (await this.#connect()).tools({ timeout: this.#timeout });
      const others = setup.tools.map(({ name }) => name);
      const { offered, warnings } = offeredTools(this.#name, this.#config, tools, others);
      for (const warning of warnings) this.#run.log.write('system', warning);
      const withheld = this.#meantToBeDenied(offered.map(({ name }) => name));
      setup.tools.push(
        ...offered.filter(({ name }) => !withheld.includes(name)).map((each) => this.#asTool(each)),
      );
    } catch (error) {
      this.#run.log.write('system', `${this.#name}: ${reasonOf(error)}`);
      // The server's error text stays on this machine. Only the runner's own message is reported.
      const why =
        error instanceof UserError ? error.message : `Try: company-agents integration check ${this.#name}`;
      throw new UserError(`The integration "${this.#name}" did not start on ${machineName}. ${why}`);
    }
  }

  /** Only a running server lists its tools, so a slip in a policy's name for one shows only now. */
  #meantToBeDenied(names: string[]): string[] {
    return this.#run.grant.agent.policy.denyTools.flatMap((pattern) => {
      if (!toolMatches(`${this.#name}_*`, pattern) || toolsMatching([pattern], names).length) return [];
      const meant = toolsMeantBy(pattern, names);
      const effect = meant.length ? ` It is taken for: ${meant.join(', ')}.` : '';
      this.#run.log.write(
        'system',
        `The denied tool "${pattern}" is not one that ${this.#name} offers.${effect}`,
      );
      return meant;
    });
  }

  #asTool(offered: Offered): Tool {
    const { name, tool, priceUsd, approval } = offered;
    const notes = [
      priceUsd && `Costs ${formatUsd(priceUsd)} a call.`,
      approval && "Waits for a person's yes.",
    ];
    return {
      name,
      description: [tool.description ?? tool.title ?? tool.name, ...notes].filter(Boolean).join(' '),
      inputSchema: () => tool.inputSchema,
      priced: priceUsd > 0,
      run: (run, args) =>
        this.#call(offered, parse(jsonObject, args, `arguments for ${name}`)).catch((error) => {
          throw error instanceof ApiError ? error : new UserError(run.secrets.text(reasonOf(error)));
        }),
    };
  }

  async #call(
    { name, tool, priceUsd, approval }: Offered,
    args: Record<string, unknown>,
  ): Promise<ToolContent> {
    const run = this.#run;
    const micros = usdToMicros(priceUsd);
    checkAffordable(run, micros);
    const clearance = approval ? await clearCall(run, { tool: name, input: args }, this.#name) : undefined;
    if (clearance?.allowed === false) throw new ApiError('permission_denied', clearance.reason);
    const connection = await this.#connect();
    // Checked and booked synchronously before sending, so that parallel calls cannot spend the same money.
    run.checkLease();
    checkAffordable(run, micros);
    book(run, 'tool', name, micros);
    const call = new AbortController();
    this.#pending.add(call);
    try {
      const result = await connection.call(tool.name, args, { timeout: this.#timeout, signal: call.signal });
      return contentOf(this.#keeper.place.secrets.value(run.secrets.value(result)));
    } finally {
      this.#pending.delete(call);
    }
  }

  async #connect(): Promise<Connection> {
    const { secrets, grant, workspace, companyId } = this.#run;
    const { store, supervisor } = this.#access;
    const endpoint = await endpointOf(this.#config, {
      store,
      variables: runVariables(this.#config, {
        ...grant,
        workspacePath: workspace.path,
        companyId,
      }),
      onSecret: (value) => {
        secrets.add(value);
        this.#keeper.place.secrets.add(value);
      },
    });
    return this.#keeper.get(endpoint, (place, signal) =>
      Connection.open(endpoint, supervisor, place, { timeout: this.#timeout, signal }),
    );
  }
}

function contentOf({ content, structuredContent, isError }: CallToolResult): ToolContent {
  if (JSON.stringify([content, structuredContent]).length > LIMITS.requestBytes)
    throw new UserError(`The result is over the limit of ${LIMITS.requestBytes} characters. Ask for less.`);
  if (isError) {
    const texts = content.flatMap((block) => (block.type === 'text' ? block.text : []));
    throw new UserError(texts.join('\n') || 'The integration reported an error.');
  }
  const text = JSON.stringify(structuredContent ?? null);
  return new ToolContent(content.length ? content : [{ type: 'text', text }], structuredContent);
}
