import type { ServiceName } from '@company-agents/shared/contract/agents';
import { PERMISSION_NAMES, SERVICE_NAMES } from '@company-agents/shared/contract/choices';
import type { Command } from 'commander';
import { commaList, dollars, listOrNone, orNone, seconds, wholeNumber } from '../terminal/options.ts';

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
      `what it may do unasked: ${PERMISSION_NAMES.join(', ')}, or none`,
      listOrNone,
    )
    .option('--loop <text>', 'a standing instruction, which each heartbeat carries out; or none')
    .option('--heartbeat <time>', 'the time between heartbeats, 30s or more; or none', orNone(seconds))
    .option('--labels <labels>', 'labels that a machine must have to run it, or none', listOrNone)
    .option('--pin <machine>', 'the one machine that may run it, or none')
    .option('--max-concurrent-runs <n>', 'how many of its tasks may run at once (default: 20)', wholeNumber);
}
