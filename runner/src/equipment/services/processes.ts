import { resolve } from 'node:path';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { z } from 'zod';
import { UserError } from '../../base/errors.ts';
import type { Settings } from '../../config/services.ts';
import { baseEnvironment } from '../../host/processes/environment.ts';
import { isWithin } from '../../host/sandbox/rules.ts';
import type { RunHandle } from '../../run/handle.ts';
import { defineTool } from '../../run/tool.ts';
import { clearCall } from '../held-actions/gate.ts';
import type { ServiceAccess } from './access.ts';
import { KEPT_LINES, ManagedProcess, type ProcessSpec } from './managed-process.ts';
import { RunService } from './service.ts';

const name = z.string().regex(/^[\w.-]{1,40}$/, 'must be up to 40 letters, digits and . _ -');

export function equipProcesses(access: ServiceAccess, settings: Settings['processes']): void {
  const { run, setup } = access;
  const service = new RunService(access, 'processes', settings);
  const all = new Map<string, ManagedProcess>();
  setup.resources.defer(async () => void (await Promise.all([...all.values()].map((each) => each.stop()))));
  setup.companions.push(() => [...all.values()].flatMap(({ child }) => child ?? []));

  function named(wanted: string): ManagedProcess {
    const found = all.get(wanted);
    if (!found) throw new ApiError('not_found', `There is no process "${wanted}".`);
    return found;
  }

  /** A command that the policy holds is held here as it is in the agent's own shell, each time it is started. */
  async function start(spec: ProcessSpec) {
    const command = spec.text;
    const clearance = await clearCall(run, { tool: 'shell', input: { command }, command });
    if (!clearance.allowed) throw new ApiError('permission_denied', clearance.reason);
    run.checkLease();
    if (service.signal.aborted) throw new UserError('The run is over.');
    const running = [...all.values()].filter(({ status, child }) => status.state === 'running' || child);
    if (running.some((each) => each.spec.name === spec.name))
      throw new UserError(`"${spec.name}" is running already. Stop or restart it.`);
    if (running.length >= LIMITS.backgroundProcesses)
      throw new UserError(`At most ${LIMITS.backgroundProcesses} may run at once.`);
    const started = new ManagedProcess(run, service.keeper.place.log, spec);
    all.set(spec.name, started);
    return started.status;
  }

  service.offer(
    defineTool({
      name: 'process_start',
      description:
        'Start a shell command in the background, such as a dev server. It ends when your run does.',
      priced: settings.usdPerMinute > 0,
      input: z.strictObject({
        name,
        command: z.string().min(1).max(20_000),
        cwd: z.string().max(1000).default('.').describe('Its folder, from the workspace'),
        restart: z.boolean().default(false).describe('Start it again when it fails, up to 5 times'),
      }),
      run(_, { command, cwd, ...spec }) {
        const shell = {
          ...shellFor(run, command),
          env: baseEnvironment(),
          cwd: resolve(run.workspace.path, cwd),
        };
        if (!isWithin(shell.cwd, run.workspace.path)) throw new UserError(`${cwd} is not in your workspace.`);
        return start({ ...spec, text: command, command: shell });
      },
    }),
    defineTool({
      name: 'process_list',
      description: 'List your background processes and their states.',
      input: z.strictObject({}),
      run: () => ({ processes: [...all.values()].map(({ status }) => status) }),
    }),
    defineTool({
      name: 'process_logs',
      description: "Read a background process's state and latest output.",
      input: z.strictObject({ name, lines: z.int().min(1).max(KEPT_LINES).default(50) }),
      run(_, args) {
        const { status, lines } = named(args.name);
        return { ...status, output: lines.slice(-args.lines).join('\n') };
      },
    }),
    defineTool({
      name: 'process_restart',
      description: 'Stop a background process and start it again.',
      priced: settings.usdPerMinute > 0,
      input: z.strictObject({ name }),
      async run(_, args) {
        const old = named(args.name);
        await old.stop();
        return start(old.spec);
      },
    }),
    defineTool({
      name: 'process_stop',
      description: 'Stop a background process and all that it started.',
      input: z.strictObject({ name }),
      async run(_, args) {
        const stopping = named(args.name);
        await stopping.stop();
        return stopping.status;
      },
    }),
  );
}

function shellFor({ workspace }: RunHandle, command: string): { bin: string; args: string[] } {
  if (process.platform !== 'win32') return { bin: '/bin/sh', args: ['-c', command] };
  // As an argument, its quotes would be escaped in a way that cmd.exe does not read.
  const script = `process-${crypto.randomUUID()}.cmd`;
  workspace.writeScratch(script, `@echo off\r\n${command}\r\n`);
  return { bin: resolve(workspace.scratchPath, script), args: [] };
}
