import { providerOf } from '@company-agents/shared/contract/adapters';
import type { Grant } from '@company-agents/shared/wire/grant';
import { isStepId } from '@company-agents/shared/workflows/step-id';
import type { ProviderCooldowns } from '../adapters/cooldowns.ts';
import type { AdapterEntry } from '../adapters/entry.ts';
import { equipAttachments } from '../equipment/attachments/equip.ts';
import { equipThread } from '../equipment/comments/thread.ts';
import { equipHeldActions } from '../equipment/held-actions/equip.ts';
import { equipIntegrations } from '../equipment/integrations/equip.ts';
import { equipMemory } from '../equipment/memory/equip.ts';
import { equipSandbox } from '../equipment/sandbox/equip.ts';
import { equipSecrets } from '../equipment/secrets/equip.ts';
import { equipServices } from '../equipment/services/equip.ts';
import type { ServicePool } from '../equipment/services/pool.ts';
import { equipCoreSkill } from '../equipment/skills/core-skill.ts';
import { equipLibrary } from '../equipment/skills/equip.ts';
import { colleagueTools } from '../equipment/tools/colleagues.ts';
import { peopleTools } from '../equipment/tools/people.ts';
import { workTools } from '../equipment/tools/work.ts';
import { openPlainWork } from '../equipment/work/plain.ts';
import type { Forges } from '../forge/forges.ts';
import type { Link } from '../link/link.ts';
import type { RunHost } from '../run/host.ts';
import { Run } from '../run/run.ts';
import type { Equip } from '../run/setup.ts';
import type { Keyring } from '../vault/keyring.ts';
import type { SecretStore } from '../vault/secrets.ts';
import type { TrustStore } from '../vault/trusted-commands.ts';
import { workingFolderOf, workspaceRoot } from '../workspace/records.ts';
import type { Disk } from './disk.ts';
import type { RunPool } from './pool.ts';

/** The parts of the machine that a run and its equipment are handed. */
interface RunParts
  extends Pick<RunHost, 'home' | 'config' | 'plane' | 'supervisor' | 'gatewayUrl' | 'notify' | 'meter'> {
  name: string;
  keyring: Keyring;
  secrets: SecretStore;
  trust: TrustStore;
  forges: Forges;
  services: ServicePool;
  cooldowns: ProviderCooldowns;
  disk: Disk;
  pool: RunPool;
}

/** Makes the run for a grant, with all of its equipment. */
export function createRun(parts: RunParts, link: Link, grant: Grant, adapter: AdapterEntry): Run {
  const { home, config, plane, supervisor, gatewayUrl, notify, keyring } = parts;
  const root = workspaceRoot(home, config.current);
  const { trust, secrets, forges } = parts;
  const workParts = {
    home,
    config,
    supervisor,
    trust,
    secrets,
    forges,
    whenSaved: (runId: string) => parts.pool.find(runId)?.saved,
  };
  return new Run(link, grant, adapter, {
    ...{ home, config, plane, supervisor, gatewayUrl, notify },
    meter: parts.meter,
    workspacePath: workingFolderOf(home, root, grant),
    async openWorkspace(setup, run) {
      // The sandbox comes first, since set-up commands and the runner's own git are confined too.
      await equipSandbox(home, config, adapter, gatewayUrl)(setup, run);
      const { step, work, stage, taskId } = grant;
      const refuse = (error: string) => run.end({ outcome: 'refused', error }, 'stop');
      if (step)
        await (await import('../equipment/steps/equip.ts')).openStep(
          { ...workParts, keyring },
          setup,
          run,
          step,
        );
      else if (isStepId(taskId)) refuse('The task is a step, and came without its workflow.');
      else if (work?.repository) {
        const { guarded, openRepositoryWork } = await import('../equipment/work/open.ts');
        await guarded(run, () => openRepositoryWork(workParts, setup, run, work));
      } else if (!stage) await openPlainWork(workParts, setup, run);
      if (stage && !run.ending) refuse('The task is to be checked or landed, and came without its settings.');
    },
    equipment: equipmentFor(parts, adapter),
    outageBackoff: parts.pool.outageBackoff,
    onDiskFull: (error) => parts.disk.foundFull(error),
    onRateLimited: (resetsAt) => parts.cooldowns.begin(providerOf(grant.agent, adapter.abilities), resetsAt),
  });
}

/** Each of these runs for every run, so each must be quick when it has nothing to do. */
function equipmentFor(parts: RunParts, adapter: AdapterEntry): Equip[] {
  const { home, config, plane, notify, supervisor, secrets, services } = parts;
  return [
    (setup) => void setup.tools.push(...workTools, ...colleagueTools, ...peopleTools),
    equipSecrets(secrets, parts.trust, config.current.adapters[adapter.name]),
    equipCoreSkill,
    equipLibrary({ home, plane, notify }),
    equipThread,
    equipAttachments(config.current.accept),
    equipMemory,
    equipServices(config.current.services, services, supervisor),
    equipIntegrations(config.current.integrations, {
      pool: services,
      supervisor,
      store: secrets,
      machineName: parts.name,
    }),
    // This comes last, so that it can hold the tools that the others add.
    equipHeldActions(adapter.name),
  ];
}
