import type { GatewayHandlers } from './context.ts';

export const auditHandlers = {
  'audit.verify': ({ machine }, { params }) => machine.witnesses.of(params.companyId).verify(),
  'audit.accept': ({ machine }, { params }) => machine.witnesses.of(params.companyId).accept(),
} satisfies Partial<GatewayHandlers>;
