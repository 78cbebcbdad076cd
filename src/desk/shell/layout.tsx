import {
  Activity,
  CircleUser,
  Images,
  Package,
  Radio,
  ReceiptText,
  RefreshCw,
  Upload,
  WifiOff,
} from 'lucide-react';
import { Component, useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { UnsentCaptions } from '../captions/order-notices';
import { useServices } from '../services';
import { useStore } from '../store';
import { Notice } from '../ui/status';
import { clock } from '../words/format';
import { useTroubleInTitle } from './trouble-in-title';

const SECTIONS = [
  { href: '/', label: 'Board', icon: Images, owns: /^\/(pictures\/|captions|$)/ },
  { href: '/upload', label: 'Upload', icon: Upload, owns: /^\/upload/ },
  { href: '/health', label: 'Health', icon: Activity, owns: /^\/health/ },
  { href: '/deliveries', label: 'Deliveries', icon: ReceiptText, owns: /^\/deliveries/ },
  { href: '/bundles', label: 'Bundles', icon: Package, owns: /^\/(bundles|recipients)/ },
];
const ACCOUNT_PAGES = /^\/(account|alerts|users)/;

const LIVENESS = {
  live: { tone: 'good', icon: Radio, words: 'Live' },
  connecting: { tone: 'off', icon: RefreshCw, words: 'Connecting' },
  lost: { tone: 'bad', icon: WifiOff, words: 'Not live' },
};

export function Brand(): ReactElement {
  const icon = document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href;
  return (
    <>
      <img src={icon} alt="" width={28} height={28} />
      ImageBundle
    </>
  );
}

export function Layout({ children }: { children: ReactNode }): ReactElement {
  const [path] = useLocation();
  const liveness = useStore(useServices().feed.liveness);
  const { tone, icon: LivenessIcon, words } = LIVENESS[liveness.state];
  useTroubleInTitle();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // Does for a link what loading a page would. After Back, the browser restores the scrolling.
  useEffect(() => {
    // A page may have put the focus somewhere better.
    if (shownPath.current !== path && !main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true });
    shownPath.current = path;
  }, [path]);
  useEffect(() => {
    const toTop = (): void => scrollTo(0, 0);
    addEventListener('pushState', toTop);
    return () => removeEventListener('pushState', toTop);
  }, []);

  return (
    <>
      <header className="top">
        <a className="skip" href="#main">
          Skip to content
        </a>
        <div className="bar">
          <Link className="brand" href="/">
            <Brand />
          </Link>
          <nav aria-label="Main">
            {SECTIONS.map(({ href, label, icon: Icon, owns }) => (
              <Link key={href} href={href} aria-current={owns.test(path) ? 'page' : undefined}>
                <Icon aria-hidden />
                {label}
              </Link>
            ))}
          </nav>
          <span className={`chip ${tone}`} role="status">
            <LivenessIcon aria-hidden />
            {words}
          </span>
          {/* Apart from the others, as a phone's bar has room for five. */}
          <Link
            className="account"
            href="/account"
            aria-current={ACCOUNT_PAGES.test(path) ? 'page' : undefined}
          >
            <CircleUser aria-hidden />
            <span>Account</span>
          </Link>
        </div>
        {liveness.state === 'lost' && (
          <p className="stale" role="alert">
            Not live since {clock(liveness.since)}, so this may be out of date. Reconnecting…
          </p>
        )}
      </header>
      <main id="main" ref={main} tabIndex={-1}>
        {/* The editor covers a phone's screen, and shows them itself. */}
        {!path.startsWith('/captions') && <UnsentCaptions />}
        <SafetyNet path={path}>{children}</SafetyNet>
      </main>
    </>
  );
}

/** A fault in one page leaves the others within reach. */
class SafetyNet extends Component<{ path: string; children: ReactNode }, { broken: boolean }> {
  override state = { broken: false };

  static getDerivedStateFromError(): { broken: boolean } {
    return { broken: true };
  }

  override componentDidUpdate({ path }: { path: string }): void {
    if (this.state.broken && path !== this.props.path) this.setState({ broken: false });
  }

  override render(): ReactNode {
    if (!this.state.broken) return this.props.children;
    return (
      <Notice tone="bad" role="alert">
        This page could not be shown. Deliveries carry on. Reload to try again.
      </Notice>
    );
  }
}
