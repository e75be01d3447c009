import { LIMITS } from '@company-agents/shared/limits';
import { type ClipboardEvent, type DragEvent, type ReactNode, useRef, useState } from 'react';
import { open } from '../../api/client.ts';
import { useCompanyId } from '../../api/queries.ts';
import { createStore, useStore } from '../../api/store.ts';
import { Button } from '../../ui/actions.tsx';
import { fileSize } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Notice } from '../../ui/states.tsx';

/** The files of each draft. They outlive Escape and Back, but a browser lets no page keep them through a reload. */
const chosen = createStore<Record<string, File[] | undefined>>({});
/** What has been uploaded is not sent again when a form is tried a second time. */
const uploads = new WeakMap<File, { taskId: string; id: string }>();

export type FilesToAttach = ReturnType<typeof useFilesToAttach>;

export function useFilesToAttach(draft: string) {
  const companyId = useCompanyId();
  const all = useStore(chosen)[draft] ?? [];
  const set = (files: File[]) => chosen.set({ ...chosen.get(), [draft]: files });

  /** Answers with the ids to name in the task or the comment. */
  async function upload(taskId: string): Promise<string[] | undefined> {
    for (const file of all) {
      if (uploads.get(file)?.taskId === taskId) continue;
      const input = { taskId, query: { name: file.name }, body: new Uint8Array(await file.arrayBuffer()) };
      const { id } = await (await open(companyId, 'attachments.upload', input)).json();
      uploads.set(file, { taskId, id });
    }
    return all.length ? all.flatMap((file) => uploads.get(file)?.id ?? []) : undefined;
  }

  return { all, set, upload, clear: () => set([]) };
}

async function whyRefused(file: File): Promise<string | undefined> {
  if (file.size > LIMITS.attachmentBytes)
    return `${file.name} is ${fileSize(file.size)}, and the limit is ${fileSize(LIMITS.attachmentBytes)}.`;
  // A folder that is dropped passes for a file until it is read.
  return await file
    .stream()
    .getReader()
    .read()
    .then(
      () => undefined,
      () => `${file.name} cannot be read. If it is a folder, zip it first.`,
    );
}

/** Lets files be pasted into, or dropped on, the field inside it. */
export function Attaching({ files, children }: { files: FilesToAttach | undefined; children: ReactNode }) {
  const input = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState('');
  if (!files) return children;
  const { all, set } = files;

  async function add(given: File[]): Promise<void> {
    const refusals = await Promise.all(given.map(whyRefused));
    const next = [...all, ...given.filter((_, index) => !refusals[index])];
    if (next.length > LIMITS.attachmentsAtOnce)
      refusals.push(
        `Only ${LIMITS.attachmentsAtOnce} files can be attached at once. The rest were left out.`,
      );
    setProblem(refusals.filter(Boolean).join('\n'));
    set(next.slice(0, LIMITS.attachmentsAtOnce));
  }

  function take(event: ClipboardEvent | DragEvent, { files: given, types }: DataTransfer): void {
    // An office program puts a picture of the text beside it, and the text is what was meant.
    if (
      !given.length ||
      (event.type === 'paste' && types.includes('text/plain') && types.includes('text/html'))
    )
      return;
    event.preventDefault();
    void add([...given]);
  }

  return (
    <fieldset
      className="field"
      onPaste={(event) => take(event, event.clipboardData)}
      onDragOver={(event) => event.dataTransfer.types.includes('Files') && event.preventDefault()}
      onDrop={(event) => take(event, event.dataTransfer)}
    >
      {children}
      <div className="line wrap">
        <Button label="Attach files" icon="file" look="quiet" onClick={() => input.current?.click()} />
        {!all.length && <span className="muted small desktop">or paste or drop them here</span>}
        {all.map((file, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: pasted pictures all have one name
          <span key={index} className="chip inline small">
            <span className="clip">{file.name}</span>
            <button
              type="button"
              className="inline"
              aria-label={`Remove ${file.name}`}
              onClick={() => set(all.toSpliced(index, 1))}
            >
              <Icon name="close" size={14} />
            </button>
          </span>
        ))}
      </div>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          void add([...(currentTarget.files ?? [])]);
          currentTarget.value = '';
        }}
      />
      {problem && <Notice tone="bad">{problem}</Notice>}
    </fieldset>
  );
}
