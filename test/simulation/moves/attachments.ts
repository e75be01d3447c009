import { agentId, anyone, newMention, ownTaskId, person, taskId } from './choices.ts';

const any = () => true;
const targetOf = (world, caller) => (caller.agentId ? ownTaskId(world, caller) : taskId(world, any));

/** An upload of one part. Now and then it is cut off before that arrives. */
function upload(world, caller, id, { attachmentId, isCutOff }) {
  world.call(caller, 'uploads.begin', { attachmentId, body: { taskId: id, bytes: 10 } });
  if (!isCutOff) world.call(caller, 'uploads.writePart', { attachmentId, part: '0' });
  return [attachmentId];
}

const newUpload = ({ newId, random }) => ({ attachmentId: newId(), isCutOff: random.chance(0.15) });

export const attachmentMoves = [
  {
    name: 'tasks.create, with an attachment',
    weight: 1.5,
    play(world) {
      const [caller, id, assigneeAgentId, file] = [
        person(world),
        world.newId(),
        agentId(world),
        newUpload(world),
      ];
      const attachmentIds = upload(world, caller, id, file);
      world.call(caller, 'tasks.create', { body: { id, assigneeAgentId, attachmentIds } });
    },
  },
  {
    name: 'comments.create, with an attachment',
    weight: 2,
    play(world) {
      const caller = anyone(world);
      const [id, file] = [targetOf(world, caller), newUpload(world)];
      const mentions = world.random.chance(0.4) ? [newMention(world)] : [];
      const attachmentIds = upload(world, caller, id, file);
      world.call(caller, 'comments.create', {
        taskId: id,
        body: { id: world.newId(), mentions, attachmentIds },
      });
    },
  },
  {
    route: 'uploads.begin',
    weight: 1,
    by: anyone,
    input: (world, caller) => ({
      attachmentId: world.newId(),
      body: { taskId: targetOf(world, caller), bytes: world.random.of(0, 10) },
    }),
  },
  {
    route: 'uploads.writePart',
    weight: 1,
    input(world, caller) {
      const late = world.random.maybeId(0.5, world.rows('attachments'));
      const cutOff = () =>
        upload(world, caller, taskId(world, any), { attachmentId: world.newId(), isCutOff: true })[0];
      return { attachmentId: late ?? cutOff(), part: '0' };
    },
  },
  {
    route: 'attachments.add',
    weight: 2,
    by: anyone,
    input(world, caller) {
      const id = targetOf(world, caller);
      return { taskId: id, body: { attachmentIds: upload(world, caller, id, newUpload(world)) } };
    },
  },
  {
    route: 'attachments.remove',
    weight: 1,
    by: anyone,
    input({ random, rows }) {
      const { id, task_id } = random.pick(rows('attachments'));
      return { taskId: task_id, attachmentId: id };
    },
  },
];
