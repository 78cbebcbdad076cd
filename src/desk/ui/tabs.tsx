import type { ReactElement } from 'react';
import { Link, useLocation } from 'wouter';

interface Props {
  label: string;
  tabs: { href: string; label: string }[];
}

export function Tabs({ label, tabs }: Props): ReactElement {
  const path = useLocation()[0].replace(/\/$/, '');
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ href, label: words }) => (
        <Link key={href} href={href} aria-current={href === path ? 'page' : undefined}>
          {words}
        </Link>
      ))}
    </nav>
  );
}
