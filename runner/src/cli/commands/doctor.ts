import type { Command } from 'commander';
import { action, type Cli } from '../terminal/cli.ts';
import { printable } from '../terminal/output.ts';

const MARKS = { ok: 'ok  ', note: 'note', fail: 'FAIL' };

export function addCommands(program: Command): void {
  program
    .command('doctor')
    .description('check this machine, and say how to mend what is wrong')
    .option('--control-plane', 'try the control plane from end to end instead, in a scratch company')
    .action(action(doctor));
}

async function doctor(cli: Cli, { controlPlane }: { controlPlane?: boolean }): Promise<void> {
  const { checkControlPlane, runChecks } = await import('./doctor-checks.ts');
  const checks = await (controlPlane ? checkControlPlane(cli) : runChecks(cli));
  const width = Math.max(...checks.map(({ name }) => name.length));
  const failed = checks.filter(({ status }) => status === 'fail');
  await cli.print({ ok: !failed.length, checks }, () =>
    checks
      .map(({ name, status, detail }) => `${MARKS[status]}  ${name.padEnd(width)}  ${printable(detail)}`)
      .join('\n'),
  );
  if (!failed.length) return;
  cli.note(`error: ${failed.length} check(s) failed: ${failed.map(({ name }) => name).join(', ')}`);
  process.exitCode = 1;
}
