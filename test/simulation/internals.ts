// All that the simulation takes from the control plane's source. The rest goes by routes, frames and SQL.

export { handlers } from '../../control-plane/src/company/api/handlers.ts';
export { foundCompany } from '../../control-plane/src/company/api/profile.ts';
export { restoreCompany, stagePart } from '../../control-plane/src/company/flows/restore.ts';
export { followRoster } from '../../control-plane/src/company/flows/roster.ts';
export { DEADLINES } from '../../control-plane/src/company/object/deadlines.ts';
export { actorFor } from '../../control-plane/src/company/policy/callers.ts';
export { checkAgentMayCall, checkRole } from '../../control-plane/src/company/policy/route-rights.ts';
export { touchWaitingTasks as reconcileEverything } from '../../control-plane/src/company/store/tasks.ts';
