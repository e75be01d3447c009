import { type ReactNode, useEffect } from 'react';
import { Link } from 'wouter';
import { createStore } from '../api/store.ts';
import { Icon } from './icon.tsx';

/** Whether the sidebar is shown, at a width where it is a drawer. */
export const drawer = createStore(false);
export const pageTitle = createStore('');

interface PageProps {
  title: string;
  parent?: [label: string, href: string];
  actions?: ReactNode;
  width?: 'wide' | 'narrow';
  children: ReactNode;
}

export function Page({ title, parent, actions, width, children }: PageProps) {
  useEffect(() => pageTitle.set(title), [title]);
  return (
    <>
      <header className="page-head">
        <button
          type="button"
          className="button quiet square menu-button"
          aria-label="Menu"
          onClick={() => drawer.set(true)}
        >
          <Icon name="menu" />
        </button>
        {parent && (
          <Link href={parent[1]} className="inline muted desktop">
            {parent[0]}
            <Icon name="right" size={12} />
          </Link>
        )}
        <h1 className="page-title clip">{title}</h1>
        {actions}
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <div className="page-scroll" tabIndex={0}>
        <div className={`page-body ${width ?? ''}`}>{children}</div>
      </div>
    </>
  );
}

export function Section({
  title,
  note,
  actions,
  children,
}: {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}) {
  return (
    <section className="section" aria-label={title}>
      <div className="section-head line wrap">
        <h2>{title}</h2>
        <span className="muted small" style={{ flex: 'auto' }}>
          {note}
        </span>
        {actions}
      </div>
      {children}
    </section>
  );
}

/** A page's matter, with its properties beside it when there is room. */
export function Split({ side, children }: { side: ReactNode; children: ReactNode }) {
  return (
    <div className="split">
      <div className="column">{children}</div>
      <div className="column">{side}</div>
    </div>
  );
}

/** Labelled values. One that is null or false is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(facts).flatMap(([label, value]) =>
        value || value === 0 ? [<dt key={label}>{label}</dt>, <dd key={`${label}:`}>{value}</dd>] : [],
      )}
    </dl>
  );
}

export function Stat({ label, value, note }: { label: string; value: ReactNode; note?: ReactNode }) {
  return (
    <div className="stat">
      <div className="muted small">{label}</div>
      <div className="stat-value number">{value}</div>
      <div className="muted small">{note}</div>
    </div>
  );
}
