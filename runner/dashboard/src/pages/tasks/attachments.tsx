import type { Attachment } from '@company-agents/shared/contract/attachments';
import type { Task } from '@company-agents/shared/contract/tasks';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { open } from '../../api/client.ts';
import { useCall, useCompanyId } from '../../api/queries.ts';
import { FormButton, perform } from '../../ui/actions.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { download } from '../../ui/download.ts';
import { Revealed } from '../../ui/exact.tsx';
import { fileSize } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Section } from '../../ui/layout.tsx';

/** Only these are drawn. An SVG or a page can hold script, so it is only ever saved. */
const PICTURE_NAME = /\.(png|jpe?g|gif|webp)$/i;
const PICTURE_TYPE = /^image\/(png|jpeg|gif|webp)$/;

function useContent({ taskId, id: attachmentId }: Attachment) {
  const companyId = useCompanyId();
  return async () => (await open(companyId, 'attachments.content', { taskId, attachmentId })).blob();
}

function Download({ file }: { file: Attachment }) {
  const read = useContent(file);
  return (
    <button
      type="button"
      className="inline"
      onClick={() => perform(async () => download(file.name, await read()))}
    >
      <Icon name="file" tone="plain" size={14} />
      <span className="clip link">
        <Revealed text={file.name ?? 'A file whose name did not open'} />
      </span>
      <span className="muted small number">{fileSize(file.bytes)}</span>
    </button>
  );
}

function Picture({ file }: { file: Attachment }) {
  const blob = useQuery({ queryKey: ['attachment', file.id], queryFn: useContent(file) }).data;
  const [url, setUrl] = useState<string>();
  const [large, setLarge] = useState(false);
  useEffect(() => {
    // The gateway gives the type by the file's first bytes, whatever its name.
    if (!blob || !PICTURE_TYPE.test(blob.type)) return;
    const made = URL.createObjectURL(blob);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [blob]);
  if (!url) return <Download file={file} />;
  return (
    <>
      <button type="button" className="picture" onClick={() => setLarge(true)}>
        <img src={url} alt={file.name} onError={() => setUrl(undefined)} />
      </button>
      {large && (
        <Dialog title={file.name} onClose={() => setLarge(false)}>
          <img className="large-picture" src={url} alt={file.name} />
          <Download file={file} />
        </Dialog>
      )}
    </>
  );
}

/** The files of a request or a comment. */
export function Attached({ files }: { files: Attachment[] }) {
  if (!files.length) return null;
  return (
    <div className="line wrap">
      {files.map((file) =>
        PICTURE_NAME.test(file.name) ? (
          <Picture key={file.id} file={file} />
        ) : (
          <Download key={file.id} file={file} />
        ),
      )}
    </div>
  );
}

export function Files({ task: { id: taskId, attachments } }: { task: Task }) {
  const call = useCall();
  if (!attachments.length) return null;
  return (
    <Section title="Files" note={attachments.length}>
      <ul className="card rows">
        {attachments.map((file) => (
          <li key={file.id} className="row">
            <span className="grow">
              <Download file={file} />
            </span>
            <FormButton
              label="Delete"
              look="quiet"
              title="Delete this file?"
              submit="Delete it"
              needs="attachments.remove"
              onSubmit={() => call('attachments.remove', { taskId, attachmentId: file.id })}
            >
              <p>{file.name} is deleted for everyone, and agents are no longer given it.</p>
            </FormButton>
          </li>
        ))}
      </ul>
    </Section>
  );
}
