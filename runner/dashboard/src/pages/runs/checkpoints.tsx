import { plain } from '@company-agents/shared/transcript';
import { useAll } from '../../api/queries.ts';
import { Section } from '../../ui/layout.tsx';
import { Markdown } from '../../ui/markdown.tsx';
import { Loaded, Nothing, Unreadable } from '../../ui/states.tsx';
import { Badge } from '../../ui/status.tsx';
import { Time } from '../../ui/time.tsx';

export function Checkpoints({ runId }: { runId: string }) {
  const reports = useAll('runs.reports', { runId });
  return (
    <Section title="Checkpoints" note={reports.data?.length || ''}>
      <Loaded query={reports} empty={<Nothing>It has reported no progress.</Nothing>}>
        {(all) => (
          <ul className="card rows">
            {all.toReversed().map((report) => {
              const { summary, compacted, ...notes } = report.progress ?? {};
              const details = { ...notes, ...report.costNote };
              return (
                <li key={report.id} className="padded item-text">
                  <Unreadable record={report} />
                  {summary && <Markdown text={summary} />}
                  {Object.keys(details).length > 0 && (
                    <details>
                      <summary className="muted small">
                        {report.costNote ? 'Cost note' : 'Beliefs and attempts'}
                      </summary>
                      <pre>{plain(details)}</pre>
                    </details>
                  )}
                  <p className="line small">
                    <Time at={report.createdAt} />
                    {compacted && <Badge>Context compacted</Badge>}
                  </p>
                </li>
              );
            })}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}
