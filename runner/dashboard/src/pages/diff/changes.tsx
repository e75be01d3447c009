import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Revealed } from '../../ui/exact.tsx';
import { plural } from '../../ui/format.ts';
import { Icon } from '../../ui/icon.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { type ChangedFile, filesOf } from './files.ts';

/** It is loaded with the first diff, and so is there before any file is drawn. */
let viewer: typeof import('./lines.tsx');

const FILES_AT_A_TIME = 100;
/** Files start unfolded while they come to no more lines than this. */
const LINES_UNFOLDED = 500;
const GENERATED = /(^|\/)(package-lock\.json|pnpm-lock\.yaml|go\.sum)$|\.(lock|min\.js|min\.css|map|snap)$/;

interface ChangesProps {
  /** The CLI's arguments that print the same diff. */
  command: string;
  /** The diff is read again when this changes. */
  asOf?: string;
  read(): Promise<Response>;
}

export function Changes({ command, asOf, read }: ChangesProps) {
  const [shown, setShown] = useState(FILES_AT_A_TIME);
  const files = useQuery({
    queryKey: ['diff', command, asOf],
    async queryFn() {
      const [response, loaded] = await Promise.all([read(), import('./lines.tsx')]);
      viewer = loaded;
      return filesOf(await response.text());
    },
    gcTime: 0,
  });
  const paged = {
    ...files,
    hasNextPage: (files.data?.length ?? 0) > shown,
    fetchNextPage: () => setShown(shown * 3),
  };
  return (
    <Loaded query={paged} empty={<Nothing>No file was changed.</Nothing>}>
      {(all) => {
        let room = LINES_UNFOLDED;
        const fits = ({ path, text }: ChangedFile) => {
          const lines = text.split('\n').length;
          if (GENERATED.test(path) || lines > room) return false;
          room -= lines;
          return true;
        };
        const sum = (side: 'added' | 'removed') => all.reduce((total, file) => total + file[side], 0);
        return (
          <>
            <p className="line wrap muted small">
              {plural(all.length, 'file')} <Counts added={sum('added')} removed={sum('removed')} />
              <span className="grow" />
              <code className="desktop">company-agents {command}</code>
            </p>
            {all.slice(0, shown).map((file, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a file that became a link is listed twice
              <File key={`${asOf} ${index}`} file={file} unfolded={fits(file)} />
            ))}
          </>
        );
      }}
    </Loaded>
  );
}

function Counts({ added, removed }: Pick<ChangedFile, 'added' | 'removed'>) {
  return (
    <>
      <span className="toned small number" data-tone="good">
        +{added.toLocaleString('en-US')}
      </span>
      <span className="toned small number" data-tone="bad">
        −{removed.toLocaleString('en-US')}
      </span>
    </>
  );
}

function File({ file, unfolded }: { file: ChangedFile; unfolded: boolean }) {
  const [open, setOpen] = useState(unfolded);
  const hasLines = file.added + file.removed > 0;
  return (
    <details className="card diff-file" open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="row" data-row={open && hasLines ? undefined : file.path}>
        <Icon name="right" tone="plain" size={12} />
        <code className="grow">
          <Revealed text={file.path} />
        </code>
        {file.notes.map((note) => (
          <Badge key={note}>
            <span className="clip">{note}</span>
          </Badge>
        ))}
        <Counts {...file} />
      </summary>
      {open && !hasLines && <p className="padded muted small">It has no changed lines to show.</p>}
      {open && hasLines && <viewer.Lines file={file} />}
    </details>
  );
}
