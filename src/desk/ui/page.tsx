import { ChevronLeft, type LucideIcon } from 'lucide-react';
import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { Link } from 'wouter';
import type { Loading } from '../live/use-jobs';
import { ago, clock } from '../words/format';
import { Failure } from './status';
import { setTabTitle } from './tab-title';

export function useTitle(title: string): void {
  useEffect(() => setTabTitle({ page: title }), [title]);
}

interface PageProps {
  title: string;
  back?: { href: string; label: string };
  actions?: ReactNode;
  narrow?: boolean;
  children: ReactNode;
}

export function Page({ title, back, actions, narrow, children }: PageProps): ReactElement {
  useTitle(title);
  return (
    <div className={narrow ? 'stack loose narrow' : 'stack loose'}>
      <header>
        {back && (
          <Link className="back" href={back.href}>
            <ChevronLeft aria-hidden />
            {back.label}
          </Link>
        )}
        <div className="row spread">
          <h1>{title}</h1>
          {actions}
        </div>
      </header>
      {children}
    </div>
  );
}

export function Card({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="card stack" aria-label={title}>
      <div className="row spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** What has loaded stays on screen even if a later request for it fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: Loading<Data>;
  children: (data: Data) => ReactNode;
}): ReactElement {
  if (query.data !== undefined) return <>{children(query.data)}</>;
  if (!query.error)
    return (
      <p className="loading" role="status">
        Loading…
      </p>
    );
  return (
    <div className="stack">
      <Failure error={query.error} />
      <div className="row">
        <button type="button" onClick={() => query.refetch()}>
          Try again
        </button>
      </div>
    </div>
  );
}

export function Facts({ facts }: { facts: [string, ReactNode][] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([name, value], index) => (
        <div key={index}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Ago({ at }: { at: string }): ReactElement {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 5000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={at} title={clock(at, true)}>
      {ago(at, now)}
    </time>
  );
}

export function NotFound({ what }: { what: string }): ReactElement {
  return (
    <Page title="Not found" back={{ href: '/', label: 'Board' }}>
      <p>There is no such {what}, or it is not shared with you.</p>
    </Page>
  );
}
