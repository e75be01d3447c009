import { readBytes } from '@company-agents/shared/api/request';
import type { Call } from '@company-agents/shared/api/routes';
import { id } from '@company-agents/shared/contract/common';
import { ApiError } from '@company-agents/shared/errors';
import { LIMITS } from '@company-agents/shared/limits';
import { plainName } from '../../equipment/attachments/names.ts';
import { refuseSecrets } from '../../equipment/attachments/secrets.ts';
import { download, upload } from '../../equipment/attachments/transfer.ts';
import type { GatewayHandlers } from './context.ts';

/** By their first bytes, read as Latin-1. SVG is left out, since it can hold script. */
const IMAGES = Object.entries({
  'image/png': /^\x89PNG\r\n/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8[79]a/,
  'image/webp': /^RIFF.{4}WEBP/s,
});

export const attachmentHandlers = {
  async 'attachments.upload'({ call, request, principal }, { params, query: { name } }) {
    const taskId = await fullId(call, params.taskId);
    const content = Buffer.from(await readBytes(request, LIMITS.attachmentBytes));
    if (principal.type === 'run') refuseSecrets(principal.run.secrets, name, content);
    return upload(call, taskId, { name, content }, request.signal);
  },

  async 'attachments.content'({ call, request }, { params }) {
    const taskId = await fullId(call, params.taskId);
    const file = (await call('attachments.list', { taskId })).find((each) => each.id === params.attachmentId);
    if (!file) throw new ApiError('not_found', `That task has no attachment "${params.attachmentId}".`);
    return inert(file.name, await download(call, taskId, file, request.signal));
  },
} satisfies Partial<GatewayHandlers>;

const fullId = async (call: Call, ref: string): Promise<string> =>
  id.safeParse(ref).data ?? (await call('tasks.get', { taskId: ref })).id;

/** A browser can show it as an image, or save it. It never runs it, whatever its name and content. */
function inert(name: string, content: Buffer): Response {
  const start = content.toString('latin1', 0, 12);
  const [imageType] = IMAGES.find(([, signature]) => signature.test(start)) ?? [];
  // RFC 8187 allows fewer characters than `encodeURIComponent` leaves alone.
  const filename = encodeURIComponent(plainName(name)).replace(
    /['()]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  return new Response(new Uint8Array(content), {
    headers: {
      'content-type': imageType ?? 'application/octet-stream',
      'content-disposition': `${imageType ? 'inline' : 'attachment'}; filename*=UTF-8''${filename}`,
      'content-security-policy': "default-src 'none'; sandbox",
      'cross-origin-resource-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    },
  });
}
