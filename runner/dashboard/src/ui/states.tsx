import type { ReactNode } from 'react';
import { Icon, type IconName, type Tone } from './icon.tsx';

export function Notice({
  tone = 'plain',
  icon,
  action,
  children,
}: {
  tone?: Tone;
  icon?: IconName;
  action?: ReactNode;
  children: ReactNode;
}) {
  const fitting = tone === 'bad' || tone === 'warn' ? 'alert' : tone === 'good' ? 'done' : 'info';
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon name={icon ?? fitting} tone={tone} />
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}

export function Empty({
  icon,
  title,
  action,
  children,
}: {
  icon: IconName;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}) {
  return (
    <div className="card empty">
      <span className="empty-icon">
        <Icon name={icon} size={20} />
      </span>
      <strong>{title}</strong>
      {children && <p className="muted">{children}</p>}
      {action && <div className="empty-action">{action}</div>}
    </div>
  );
}

/** An empty state for a part of a page. */
export const Nothing = ({ children }: { children: ReactNode }) => (
  <p className="card padded muted">{children}</p>
);

export function Skeleton() {
  return (
    <div className="skeleton" role="status" aria-label="Loading" aria-busy="true">
      <div className="skeleton-line pulse" />
      <div className="skeleton-line pulse" />
      <div className="skeleton-line pulse" />
    </div>
  );
}

export interface Reading<Data> {
  data: Data | undefined;
  error: Error | null;
  refetch(): unknown;
  hasNextPage?: boolean;
  fetchNextPage?(): unknown;
}

/** Shows what a query has, or that it is on its way, or why it is not. `empty` stands in for an empty list. */
export function Loaded<Data>({
  query,
  empty,
  children,
}: {
  query: Reading<Data>;
  empty?: ReactNode;
  children(data: Data): ReactNode;
}) {
  const { data, error } = query;
  // The shell says when the runner is out of reach, and that what is shown may be old.
  const told = data !== undefined && (error as { code?: string } | null)?.code === 'unavailable';
  const failure = error && !told && (
    <Notice
      tone="bad"
      action={
        <button type="button" className="button" onClick={() => query.refetch()}>
          Try again
        </button>
      }
    >
      {error.message}
    </Notice>
  );
  if (data === undefined) return failure || <Skeleton />;
  return (
    <>
      {failure}
      {empty !== undefined && Array.isArray(data) && !data.length ? empty : children(data)}
      {query.hasNextPage && (
        <button type="button" className="more" onClick={() => query.fetchNextPage?.()}>
          Show more
        </button>
      )}
    </>
  );
}

/** A field that did not open under the company's key is blank, and must not pass for empty. */
export function Unreadable({ record }: { record: object }) {
  const fields = (record as { unreadable?: string[] }).unreadable;
  if (!fields?.length) return null;
  return (
    <Notice tone="bad" icon="lock">
      These fields did not open under the company's key, and are left blank: {fields.join(', ')}.
    </Notice>
  );
}
