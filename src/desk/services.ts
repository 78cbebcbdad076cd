import { QueryClient } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import { Api } from './api/client';
import { mayPass } from './api/problem';
import type { Session } from './api/session';
import { TaskLimit } from './api/task-limit';
import type { User } from './api/types';
import { Outbox } from './captions/outbox';
import { Feed } from './live/feed';
import { JOBS } from './live/keys';
import { Store } from './store';
import { UploadQueue } from './upload/queue';

export interface Place {
  /** The board's query string. */
  search: string;
  /** The picture that was looked at last. */
  pictureId: string;
  /** How far down the screen the picture that was opened stood. */
  top: number;
  scrollY: number;
}

/** All that belongs to one signed-in user, and is dropped when they sign out. */
export interface Services {
  session: Session;
  api: Api;
  queries: QueryClient;
  feed: Feed;
  uploads: UploadQueue;
  outbox: Outbox;
  thumbnails: TaskLimit;
  /** Unsaved forms by name, which outlive their page. */
  drafts: Store<Record<string, unknown>>;
  /** Where the board was left for a picture. */
  place: Store<Place | undefined>;
}

export function createServices(session: Session, user: User): Services {
  const api = new Api(session);
  const queries = new QueryClient({
    defaultOptions: {
      // Offline, a request fails and says so, rather than waiting unseen.
      queries: {
        networkMode: 'always',
        staleTime: 5000,
        retry: (failures, error) => failures < 1 && mayPass(error),
      },
      mutations: { networkMode: 'always' },
    },
  });
  const feed = new Feed(session, queries);
  // A refusal is a sign that what is on screen is out of date.
  const outbox = new Outbox(api, user, (wasRefused) => {
    void (wasRefused ? queries.invalidateQueries({ queryKey: [JOBS] }) : feed.pollIfDown());
  });
  return {
    session,
    api,
    queries,
    feed,
    outbox,
    uploads: new UploadQueue(api),
    thumbnails: new TaskLimit(3),
    drafts: new Store({}),
    place: new Store<Place | undefined>(undefined),
  };
}

export const ServicesContext = createContext<Services | undefined>(undefined);

export function useServices(): Services {
  const services = useContext(ServicesContext);
  if (!services) throw new Error('This component needs a signed-in user');
  return services;
}
