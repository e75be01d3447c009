import { basename } from 'node:path';
import { messageOf } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { z } from 'zod';
import { defineTool, type Tool } from '../../run/tool.ts';
import type { AttachmentFolder } from './folder.ts';
import { plainName } from './names.ts';
import { readAttachable } from './read-attachable.ts';
import { refuseSecrets } from './secrets.ts';
import { discard, sha256Of, upload } from './transfer.ts';

export const attachFile = defineTool({
  name: 'attach_file',
  description: `Attach a file of your workspace to your task, such as a report or a screenshot, for people and colleagues on any machine. Up to ${LIMITS.attachmentBytes / 2 ** 20} MiB.`,
  input: z.object({
    path: z.string().min(1).max(4096).describe('From the root of the workspace. It may be git-ignored.'),
    name: z.string().min(1).max(255).optional().describe("By default, the file's own"),
  }),
  async run({ workspace, secrets, call, grant, log }, { path, name: wanted }) {
    const content = await readAttachable(workspace, path);
    refuseSecrets(secrets, path, content);
    const name = plainName(secrets.text(wanted ?? basename(path)));
    // Like a comment, it goes to the conversation that the agent was called into.
    const taskId = grant.threadId ?? grant.taskId;
    const sha256 = sha256Of(content);
    const { attachments } = await call('tasks.get', { taskId });
    let file = attachments.findLast((each) => each.name === name);
    // A run that is tried again attaches the same report again.
    if (file?.sha256 !== sha256) {
      const uploaded = await upload(call, taskId, { name, content });
      await call('attachments.add', { taskId, body: { attachmentIds: [uploaded.id] } }).catch(
        async (error) => {
          await discard(call, uploaded);
          throw error;
        },
      );
      file = uploaded;
    }
    log.write('agent', `Attached: ${name} (${content.length} bytes)`);
    return { id: file.id, name, bytes: content.length };
  },
});

/** `wait_for_results` answers at once if every subtask has ended, and then their files must be there too. */
export function withSubtaskFiles(tool: Tool, folder: AttachmentFolder): Tool {
  return {
    ...tool,
    async run(run, args) {
      const result = (await tool.run(run, args)) as { subtasks?: unknown[] };
      if (!result.subtasks?.length) return result;
      await folder
        .fetchNew()
        .catch((error) => run.warn(`Your subtasks' attachments could not be fetched. ${messageOf(error)}`));
      const attachments = folder.placed.filter(({ from }) => from === 'subtask');
      return attachments.length ? { ...result, attachments } : result;
    },
  };
}
