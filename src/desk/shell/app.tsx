import { QueryClientProvider } from '@tanstack/react-query';
import { useEffect, useState, type ReactElement } from 'react';
import type { Session } from '../api/session';
import type { User } from '../api/types';
import { createServices, ServicesContext } from '../services';
import { useStore } from '../store';
import { Layout } from './layout';
import { Routes } from './routes';
import { SignIn, Unreachable } from './sign-in';

export function App({ session }: { session: Session }): ReactElement {
  const { phase, user } = useStore(session.state);
  return (
    <>
      {phase === 'unreachable' && <Unreachable session={session} />}
      {(phase === 'out' || phase === 'ended') && <SignIn session={session} formerUser={user} />}
      {user && <Desk key={user.id} {...{ session, user }} isOpen={phase === 'in'} />}
    </>
  );
}

interface DeskProps {
  session: Session;
  user: User;
  isOpen: boolean;
}

/** Stays mounted when a session ends by itself, so that drafts are there after signing in. */
function Desk({ session, user, isOpen }: DeskProps): ReactElement {
  const [services] = useState(() => createServices(session, user));
  const { feed, outbox, uploads, drafts, queries } = services;
  useEffect(() => (isOpen ? feed.start() : undefined), [feed, isOpen]);
  useEffect(() => (isOpen ? outbox.start() : undefined), [outbox, isOpen]);
  useEffect(() => {
    const warn = (event: Event): void => {
      const isBusy = uploads.isBusy() || outbox.isBusy();
      if (isBusy || Object.keys(drafts.get()).length > 0) event.preventDefault();
    };
    addEventListener('beforeunload', warn);
    return () => {
      removeEventListener('beforeunload', warn);
      uploads.abandon();
      queries.clear();
    };
  }, [uploads, outbox, drafts, queries]);
  return (
    <ServicesContext.Provider value={services}>
      <QueryClientProvider client={queries}>
        {isOpen && (
          <Layout>
            <Routes />
          </Layout>
        )}
      </QueryClientProvider>
    </ServicesContext.Provider>
  );
}
