import { openApiDocument } from '@company-agents/shared/api/openapi';
import { VERSION } from '@company-agents/shared/version';
import type { GatewayHandlers } from './context.ts';

export const machineHandlers = {
  'openapi.get': () => openApiDocument('gateway'),

  'machine.get': ({ machine }) => ({
    id: machine.keyring.device.id,
    name: machine.name,
    version: VERSION,
    controlPlane: { url: machine.plane.http.url, embedded: machine.embedded, tooOld: machine.plane.wasOlder },
    maxRuns: machine.config.current.maxRuns,
    activeRuns: machine.pool.size,
    adapters: [...machine.adapters.values()].filter(({ offered }) => offered).map(({ name }) => name),
    labels: machine.config.current.labels,
    draining: machine.pool.draining,
    runs: machine.pool.list().map(({ grant, link, startedAt, frozen }) => ({
      id: grant.runId,
      companyId: link.companyId,
      taskId: grant.taskId,
      agent: grant.agent.slug,
      title: grant.title,
      startedAt: new Date(startedAt).toISOString(),
      frozen,
    })),
    companies: [...machine.links.values()].map(({ companyId, connected, problem, reporter }) => ({
      id: companyId,
      connected,
      problem,
      unsentEvents: reporter.unsent,
    })),
  }),
} satisfies Partial<GatewayHandlers>;
