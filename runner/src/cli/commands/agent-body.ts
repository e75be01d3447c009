import { type Agent, newAgent } from '@company-agents/shared/contract/agents';
import { PERMISSION_NAMES } from '@company-agents/shared/contract/choices';
import { jsonObject } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { parseChoice } from '@company-agents/shared/input/values';
import { parse, parseJson, parseTyped } from '@company-agents/shared/parse';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Cli } from '../terminal/cli.ts';
import { idOf, optionalIdOf } from '../terminal/lookups.ts';
import { isNone, noneAsNull, textOrFile } from '../terminal/options.ts';
import type { AgentOptions } from './agent-options.ts';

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
      Object.fromEntries(options.permissions.map((name) => [parseChoice(name, PERMISSION_NAMES), true])),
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
