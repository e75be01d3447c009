import { join } from 'node:path';
import { isStepId } from '@company-agents/shared/workflows/step-id';
import { checkPolicy } from '../adapters/policy.ts';
import type { AdapterHost, RunContext, Session } from '../adapters/sdk/adapter.ts';
import { holdsOf } from '../equipment/held-actions/gate.ts';
import { Child } from '../host/processes/child.ts';
import { CONTEXT_FOLDER } from '../workspace/files.ts';
import { handleEvent } from './agent-events.ts';
import { brief } from './briefing.ts';
import { recordOf } from './finish.ts';
import type { Run } from './run.ts';
import { EQUIPMENT } from './setup.ts';

/** Makes a run's workspace, equips it and starts its agent, unless the run is stopped before that. */
export async function launch(run: Run): Promise<{ session: Session; timeoutSec: number } | undefined> {
  const { grant, workspace } = run;
  run.log.write(
    'system',
    `Started by ${grant.agent.slug} on adapter ${run.adapter.name}, in ${workspace.path}`,
  );
  run.files.write(recordOf(run));
  if (grant.step) await (await import('../equipment/steps/equip.ts')).openStep(run, grant.step);
  else if (isStepId(grant.taskId))
    run.end({ outcome: 'refused', error: 'The task is a step, and came without its workflow.' }, 'stop');
  else workspace.open();
  if (run.ending) return undefined;
  const adapter = await run.adapter.create(grant.agent.adapterConfig);
  checkPolicy(run.adapter.name, run.adapter.abilities, grant.agent.policy);
  for (const equip of EQUIPMENT) await equip(run);
  if (run.ending) return undefined;
  const session = await adapter.start(contextOf(run), hostFor(run));
  return { session, timeoutSec: run.setup.timeoutSec ?? adapter.timeoutSec };
}

function contextOf(run: Run): RunContext {
  const { grant, workspace, machine } = run;
  return {
    companyId: run.link.companyId,
    taskId: grant.taskId,
    runId: grant.runId,
    fencingToken: grant.fencingToken,
    leaseToken: run.leaseToken,
    mcpUrl: `${machine.gatewayUrl}/mcp`,
    apiUrl: machine.gatewayUrl,
    workspacePath: workspace.path,
    skillsPath: join(workspace.path, CONTEXT_FOLDER, 'skills'),
    scratchPath: workspace.scratchPath,
    agent: grant.agent,
    holds: holdsOf(run),
    env: process.env,
    secrets: run.setup.secrets,
    ...brief(run),
  };
}

function hostFor(run: Run): AdapterHost {
  return {
    emit: (event) => handleEvent(run, event),
    log: (stream, text) => run.log.write(stream, text),
    addSecret: (value) => run.secrets.add(value),
    backpressure: () => (run.ending ? undefined : (run.loop.checking ?? run.link.reporter.backpressure())),
    async spawn(command, graceMs, onLine) {
      let wrapped = command;
      for (const wrap of run.setup.wrappers) wrapped = await wrap(wrapped);
      return Child.spawn(run.machine.supervisor, wrapped, graceMs, onLine);
    },
  };
}
