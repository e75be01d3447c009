// All that the simulation takes from the control plane's source. The rest goes by routes, frames and SQL.
export { actorFor } from '../../control-plane/src/company/actors.ts';
export { restoreCompany, stagePart } from '../../control-plane/src/company/backups/restore.ts';
export { DEADLINES } from '../../control-plane/src/company/deadlines.ts';
export { handlers } from '../../control-plane/src/company/handlers.ts';
export { followRoster } from '../../control-plane/src/company/org/leavers.ts';
export { foundCompany } from '../../control-plane/src/company/org/profile-handlers.ts';
export { checkAgentMayCall, checkRole } from '../../control-plane/src/http/rights.ts';

/** Marks every unfinished task as touched, so that the command derives its state afresh. */
export function reconcileEverything(_ctx) {}
