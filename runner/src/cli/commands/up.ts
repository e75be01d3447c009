import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UserError } from '../../user-error.ts';
import { action, type Cli } from '../cli.ts';
import { terminalNotices } from '../notices.ts';
import { port, wholeNumber } from '../options.ts';
import { StopSignals } from '../signals.ts';

interface UpOptions {
  port: number;
  maxRuns?: number;
  runsDir?: string;
  example?: boolean;
}

const MOST_RUNS = 1000;

export function addUpCommand(program: Command): void {
  program
    .command('up')
    .description('run this machine: the gateway, its agents and, alone on a laptop, the control plane')
    .option('--port <port>', "the gateway's port; 0 picks a free one", port, 4200)
    .option('--max-runs <n>', 'how many agents may run at once (default: 4)', wholeNumber)
    .option('--runs-dir <folder>', 'where workspaces go')
    .option('--example', 'on first start, create a starter company and run a task that needs no model')
    .action(action(up));
}

async function up(cli: Cli, { port, maxRuns, runsDir, example }: UpOptions): Promise<void> {
  if (maxRuns !== undefined && maxRuns > MOST_RUNS)
    throw new UserError(`--max-runs can be at most ${MOST_RUNS}.`);
  using signals = new StopSignals();
  const notify = terminalNotices(cli.json);
  const { startMachine } = await import('../../machine/start.ts');
  const flags = { maxRuns, runsDir: runsDir && resolve(runsDir) };
  await using running = await startMachine({ home: cli.home, port, flags, notify });
  const { gatewayUrl: url, pool } = running.machine;
  await cli.print(
    { url, home: cli.home.root },
    () => `Company Agents is up at ${url}, with its state in ${cli.home.root}. Ctrl-C stops it.`,
  );

  if (example) {
    const { runExample } = await import('../example.ts');
    runExample(cli).catch((error: Error) => notify('warn', `The example did not finish: ${error.message}`));
  }

  if ((await signals.next()) === 'SIGINT' && pool.size) {
    notify('info', `Finishing ${pool.size} run(s) and taking no more. Press Ctrl-C again to stop them now.`);
    await Promise.race([pool.drain(), signals.next()]);
  }
  notify('info', 'Stopping.');
}
