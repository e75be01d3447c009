import { resolve } from 'node:path';
import { identifier, name } from '@company-agents/shared/contract/common';
import { parse } from '@company-agents/shared/parse';
import type { Command } from 'commander';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import { describeSandbox } from '../../host/sandbox/detect.ts';
import { action, type Cli } from '../terminal/cli.ts';
import { terminalNotices } from '../terminal/notices.ts';
import { commaList, port, wholeNumber } from '../terminal/options.ts';
import { StopSignals } from '../terminal/signals.ts';
import { signInOffer } from './open.ts';

export interface MachineOptions {
  port: number;
  maxRuns?: number;
  runsDir?: string;
  name?: string;
  labels?: string[];
}

interface UpOptions extends MachineOptions {
  example?: boolean;
}

const MOST_RUNS = 1000;

export function addCommands(program: Command): void {
  addMachineOptions(program.command('up'))
    .description('run this machine: the gateway, its agents and, alone on a laptop, the control plane')
    .option(
      '--example',
      'on first start, create a starter company and have it check, review and merge a change, with no model',
    )
    .action(action(up));
}

export function addMachineOptions(command: Command): Command {
  return command
    .option('--port <port>', "the gateway's port; 0 picks a free one", port, 4200)
    .option('--max-runs <n>', 'how many agents may run at once (default: 4)', wholeNumber)
    .option('--runs-dir <folder>', 'where workspaces go')
    .option('--name <name>', 'how this machine is listed (default: its host name)')
    .option('--labels <labels>', 'labels that agents and tasks can ask for, such as gpu,eu', commaList);
}

/** The flags that take the place of settings in `config.json`. */
export function checkMachineOptions({ maxRuns, runsDir, ...given }: MachineOptions) {
  if (maxRuns !== undefined && maxRuns > MOST_RUNS)
    throw new UserError(`--max-runs can be at most ${MOST_RUNS}.`);
  return {
    maxRuns,
    runsDir: runsDir && resolve(runsDir),
    name: parse(name.optional(), given.name, '--name'),
    labels: parse(z.array(identifier).max(50).optional(), given.labels, '--labels'),
  };
}

async function up(cli: Cli, options: UpOptions): Promise<void> {
  const { port, example } = options;
  const flags = checkMachineOptions(options);
  using signals = new StopSignals();
  const notify = terminalNotices(cli.json);
  const { startMachine } = await import('../../gateway/start.ts');
  await using running = await startMachine({ home: cli.home, port, flags, notify });
  const { url } = running;
  // Ctrl-Z does not reach the agents, which would go on spending with nothing to meter them.
  process.on('SIGTSTP', () => {
    running.freezeRuns();
    setImmediate(() => process.kill(process.pid, 'SIGSTOP'));
  });
  const { signInUrl, line } = signInOffer(running.signInLink);
  await cli.print(
    { url, home: cli.home.root, signInUrl },
    () => `Company Agents is up at ${url}, with its state in ${cli.home.root}. Ctrl-C stops it.\n${line}`,
  );

  void describeSandbox(running.config.current.sandbox).then(({ status, detail }) => {
    if (status !== 'ok') notify('warn', detail);
  });

  if (example) {
    const { runExample } = await import('./up-example.ts');
    runExample(cli).catch((error: Error) => notify('warn', `The example did not finish: ${error.message}`));
  }

  if ((await signals.next()) === 'SIGINT' && running.activeRuns()) {
    notify(
      'info',
      `Finishing ${running.activeRuns()} run(s) and taking no more. Press Ctrl-C again to stop them now.`,
    );
    await Promise.race([running.drain(), signals.next()]);
  }
  notify('info', 'Stopping.');
}
