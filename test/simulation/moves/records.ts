// Routes that should have no bearing on what runs. They are played to show that they have none.
import { agent, agentId, anyone, idIn, owner } from './choices.ts';

const weight = 0.25;
const fresh = ({ newId }) => ({ body: { id: newId() } });
const onNotification = (world) => ({ notificationId: idIn(world, 'notifications') });

export const newNote = (world, scope = 'agent', scopeId = agentId(world)) => ({
  memoryId: world.newId(),
  body: { scope, scopeId },
});

// The test company never runs a command's errands, so nothing is sent to this address.
export const newNotification = ({ newId }) => ({
  body: { id: newId(), url: 'http://localhost/hook', events: ['budget.exhausted'] },
});

function signature({ company }, { deviceId }) {
  const head = company.sql.exec('select seq, hash from audit_log order by seq desc limit 1').one();
  return { body: { ...head, deviceId, signature: 'signature' } };
}

function proposal(world, caller) {
  const note = world.random.prefer(world.rows('memories'), (row) => row.scope_id === caller.agentId);
  return { body: { id: world.newId(), sourceId: note.id, scope: 'company' } };
}

export const recordMoves = [
  { route: 'clients.create', weight, input: fresh },
  { route: 'projects.create', weight, input: fresh },
  {
    route: 'projects.update',
    weight,
    input: (world) => ({ projectId: idIn(world, 'projects'), body: { leadAgentId: agentId(world) } }),
  },
  {
    route: 'skills.assign',
    weight,
    input: (world) => ({ agentId: agentId(world), body: { add: [idIn(world, 'skills')] } }),
  },
  { route: 'skills.delete', weight, input: (world) => ({ skillId: idIn(world, 'skills') }) },
  {
    route: 'memory.put',
    weight,
    by: anyone,
    input: (world, caller) => newNote(world, 'agent', caller.agentId),
  },
  { route: 'memory.remove', weight, by: anyone, input: (world) => ({ memoryId: idIn(world, 'memories') }) },
  { route: 'memory.propose', weight: 0.7, by: agent, input: proposal },
  {
    route: 'memory.setPolicy',
    weight,
    input: (world) => ({ agentId: agentId(world), body: { write: ['agent', 'project'] } }),
  },
  { route: 'notifications.create', weight, by: owner, input: newNotification },
  { route: 'notifications.test', weight, by: owner, input: onNotification },
  { route: 'notifications.remove', weight, by: owner, input: onNotification },
  { route: 'sealedActions.put', weight, input: ({ newId }) => ({ actionId: newId() }) },
  { route: 'sealedActions.remove', weight, input: (world) => ({ actionId: idIn(world, 'held_actions') }) },
  {
    route: 'deliveries.publishKey',
    weight,
    input: () => ({ body: { epoch: 1, publicKey: 'A'.repeat(43) } }),
  },
  {
    route: 'workspaces.note',
    weight,
    input: (world) => ({ workspaceId: idIn(world, 'runs'), body: { action: 'removed' } }),
  },
  { route: 'audit.sign', weight, input: signature },
  {
    route: 'audit.noteAcceptance',
    weight,
    input: () => ({ body: { forgotten: null, dropSignaturesOf: [] } }),
  },
  {
    route: 'snapshots.delete',
    weight,
    by: owner,
    input: ({ backup, newId }) => ({ snapshotId: backup?.snapshot.id ?? newId() }),
  },
];
