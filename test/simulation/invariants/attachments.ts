import { Violation } from '../world.ts';

/** Invariant 7: a run is given its files, whole, and no upload is left behind. */
export function attachmentsArrive({ tables, rows, company }) {
  const attached = () => rows('attachments').filter((row) => row.expires_at === null);

  function sourcesOf(task) {
    const ids = rows('tasks').flatMap((each) => (each.parent_id === task.id ? each.id : []));
    for (let each = task; each; each = tables.task(each.parent_id)) ids.push(each.id, each.thread_id);
    return ids;
  }

  return {
    onStart(run, grant) {
      if (!grant) return;
      const sources = sourcesOf(tables.task(run.task_id));
      const hasFiles = attached().some((row) => sources.includes(row.task_id));
      if (hasFiles !== grant.hasAttachments)
        throw new Violation('7: A grant is wrong about whether there are attachments.', run.id);
      if (hasFiles && !JSON.parse(tables.find('runners', run.runner_id).offer).takesAttachments)
        throw new Violation('7: A machine was given a task whose attachments it would drop.', run.id);
    },

    afterStep() {
      if (!rows('attachments').length && !rows('file_parts').length) return;
      const owners = rows('file_parts').map((row) => row.owner_id);
      const torn = attached().find(({ id, bytes }) => bytes && !owners.includes(`~${id}`));
      if (torn) throw new Violation('7: A file was attached without its parts.', torn.id);
      const stray = owners.find(
        (owner) => owner.startsWith('~') && !tables.find('attachments', owner.slice(1)),
      );
      if (stray) throw new Violation('7: A part outlived its file.', stray);
      const forgotten = rows('attachments').find(
        ({ expires_at }) => expires_at !== null && expires_at < company.alarmAt,
      );
      if (forgotten) throw new Violation('7: No alarm is set for an upload that expires.', forgotten.id);
    },
  };
}
