import {
  type Agent,
  newAgent,
  permissions,
  SERVICE_NAMES,
  type ServiceName,
} from '@company-agents/shared/contract/agents';
import { jsonObject } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { parseChoice } from '@company-agents/shared/input/values';
import { parse, parseJson, parseTyped } from '@company-agents/shared/parse';
import type { Command } from 'commander';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { idOf, optionalIdOf } from '../terminal/lookups.ts';
import {
  commaList,
  dollars,
  isNone,
  listOrNone,
  noneAsNull,
  orNone,
  seconds,
  textOrFile,
  wholeNumber,
} from '../terminal/options.ts';

export interface AgentOptions {
  name?: string;
  adapter?: string;
  adapterConfig?: string;
  role?: string;
  title?: string;
  team?: string;
  reportsTo?: string;
  model?: string;
  models?: string[] | 'none';
  capabilities?: string;
  instructions?: string;
  instructionsFile?: string;
  taskBudget?: number | 'none';
  dailyBudget?: number | 'none';
  monthlyBudget?: number | 'none';
  approvals?: string[];
  approvalTimeout?: number;
  allowTools?: string[] | 'none';
  denyTools?: string[];
  integrations?: string[];
  services?: ServiceName[];
  labels?: string[];
  pin?: string;
  maxConcurrentRuns?: number;
  icon?: string;
  heartbeat?: number | 'none';
  loop?: string;
  permissions?: string[];
}

/** The options that `agent hire` and `agent update` share. */
export function withAgentOptions(command: Command): Command {
  return command
    .option('--role <role>', 'its function, such as engineer')
    .option('--title <title>', 'its job title')
    .option('--icon <emoji>', 'its icon')
    .option('--team <team>', 'its team, which is created if there is none by that name')
    .option('--reports-to <agent>', 'its manager, or none')
    .option('--model <model>', "the model; otherwise the adapter's default")
    .option(
      '--models <models>',
      'the only models it may call, such as claude-sonnet-*; or none to lift the list',
      orNone(commaList),
    )
    .option('--capabilities <text>', 'what it can do, for colleagues who delegate')
    .option('--instructions <text>', 'its standing instructions')
    .option('--instructions-file <file>', 'the same, from a file')
    .option('--adapter-config <json>', 'settings for its adapter, such as {"timeoutSec": 900}')
    .option(
      '--task-budget <usd>',
      "the budget of each of its tasks, or none for the company's default",
      orNone(dollars),
    )
    .option('--daily-budget <usd>', 'its daily cap, or none', orNone(dollars))
    .option('--monthly-budget <usd>', 'its monthly cap, or none', orNone(dollars))
    .option(
      '--approvals <actions>',
      "actions that wait for a person's yes, such as push-to-main,prod-deploy",
      listOrNone,
    )
    .option('--approval-timeout <time>', 'how long one waits before it is refused (default: 15m)', seconds)
    .option(
      '--allow-tools <tools>',
      'the only tools it may call, or none to lift the list',
      orNone(commaList),
    )
    .option('--deny-tools <tools>', 'tools it may not call, or none', listOrNone)
    .option('--integrations <names>', 'the integrations it may use, or none', listOrNone)
    .option(
      '--services <names>',
      `the runtime services it may use (${SERVICE_NAMES.join(', ')}), or none`,
      listOrNone,
    )
    .option(
      '--permissions <names>',
      `what it may do unasked: ${Object.keys(permissions.shape).join(', ')}, or none`,
      listOrNone,
    )
    .option('--loop <text>', 'a standing instruction, which each heartbeat carries out; or none')
    .option('--heartbeat <time>', 'the time between heartbeats, 30s or more; or none', orNone(seconds))
    .option('--labels <labels>', 'labels that a machine must have to run it, or none', listOrNone)
    .option('--pin <machine>', 'the one machine that may run it, or none')
    .option('--max-concurrent-runs <n>', 'how many of its tasks may run at once (default: 20)', wholeNumber);
}

/** The request for these options. An object with any part given is sent whole, on top of the `current` one. */
export async function agentBody(cli: Cli, options: AgentOptions, current?: Agent) {
  const { approvals, denyTools, labels, maxConcurrentRuns, adapterConfig } = options;
  const interval = noneAsNull(options.heartbeat);
  const enabled = interval === undefined ? undefined : interval !== null;
  const schedule = merged(current?.runtimeConfig.schedule, {
    maxConcurrentRuns,
    enabled,
    intervalSec: interval ?? undefined,
  });
  const body = {
    name: options.name,
    // An adapter also goes by its title, such as Claude Code.
    adapterType: options.adapter?.trim().replaceAll(' ', '-'),
    adapterConfig:
      adapterConfig === undefined
        ? undefined
        : parse(jsonObject, parseJson(adapterConfig, '--adapter-config'), '--adapter-config'),
    role: options.role,
    title: options.title,
    reportsTo: await optionalIdOf(cli, 'agent', options.reportsTo),
    model: noneAsNull(options.model),
    capabilities: options.capabilities,
    instructions: textOrFile(options.instructions, options.instructionsFile),
    taskBudgetUsd: noneAsNull(options.taskBudget),
    budgetMonthlyCents: monthlyCents(options.monthlyBudget),
    policy: merged(current?.policy, {
      integrations: options.integrations,
      services: options.services,
      approvals,
      approvalTimeoutSec: options.approvalTimeout,
      allowTools: noneAsNull(options.allowTools),
      denyTools,
      models: noneAsNull(options.models),
    }),
    placement: merged(current?.placement, {
      labels,
      runnerId: await optionalIdOf(cli, 'runner', options.pin),
    }),
    runtimeConfig: merged(current?.runtimeConfig, { schedule, loop: noneAsNull(options.loop) }),
    icon: options.icon,
    permissions:
      options.permissions &&
      Object.fromEntries(
        options.permissions.map((name) => [parseChoice(name, Object.keys(permissions.shape)), true]),
      ),
  };
  // Checked before a team is made for it, so that a mistake leaves nothing behind.
  parseTyped(newAgent, { ...body, name: body.name ?? current?.name }, 'agent');
  return { ...body, teamId: await teamIdOf(cli, options.team) };
}

function merged<Whole extends object, Part extends object>(whole: Whole | undefined, part: Part) {
  const given = Object.entries(part).filter(([, value]) => value !== undefined);
  return given.length ? ({ ...whole, ...Object.fromEntries(given) } as Part) : undefined;
}

function monthlyCents(usd: number | 'none' | undefined): number | undefined {
  if (usd === undefined) return undefined;
  if (usd === 'none') return 0;
  if (usd < 0.01)
    throw new UserError('--monthly-budget must be at least 0.01, or none. To stop an agent, pause it.');
  return Math.round(usd * 100);
}

async function teamIdOf(cli: Cli, ref: string | undefined): Promise<string | null | undefined> {
  if (ref === undefined || isNone(ref)) return noneAsNull(ref);
  try {
    return await idOf(cli, 'team', ref);
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== 'not_found' || z.guid().safeParse(ref).success)
      throw error;
    const team = await cli.call('teams.create', { body: { name: ref } });
    cli.note(`Created team ${team.slug}.`);
    return team.id;
  }
}
