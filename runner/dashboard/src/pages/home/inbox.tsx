import { useAll } from '../../api/queries.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded, Nothing } from '../../ui/states.tsx';
import { ApprovalItem } from './approval.tsx';

export const useInbox = () => useAll('approvals.list', { query: { status: 'pending' } });

export function Inbox() {
  const inbox = useInbox();
  return (
    <Section title="Needs you" note={inbox.data?.length || ''}>
      <Loaded
        query={inbox}
        empty={
          <Nothing>Nothing needs you. Approvals, questions, spent budgets and errors appear here.</Nothing>
        }
      >
        {(items) => (
          <ul className="card rows">
            {items.map((item) => (
              <ApprovalItem key={item.id} approval={item} />
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}
