import { Bell, Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useResource } from '../api/queries';
import type { Channel } from '../api/types';
import { AccountTabs } from '../shell/section-tabs';
import { Empty, Loaded, Page } from '../ui/page';
import { ChannelCard } from './channel-card';
import { ChannelForm } from './channel-form';

const POLL_MS = 10_000;

export function AlertsPage(): ReactElement {
  const query = useResource<Channel[]>('/api/alerts', { refetchInterval: POLL_MS, staleTime: 0 });
  const [isAdding, setAdding] = useState(false);
  // In memory alone, so that a secret is gone when the page is left.
  const [made, setMade] = useState<Channel[]>([]);
  return (
    <Page
      title="Alerts"
      actions={
        <button type="button" className="primary" onClick={() => setAdding(true)}>
          <Plus aria-hidden />
          New channel
        </button>
      }
    >
      <AccountTabs />
      <div className="stack loose narrow">
        {isAdding && (
          <ChannelForm
            onSaved={(channel) => setMade([...made, channel])}
            onClose={() => setAdding(false)}
          />
        )}
        <Loaded query={query}>
          {(channels) =>
            channels.length === 0 && !isAdding ? (
              <Empty icon={Bell} title="No alerts yet">
                <p>
                  Hear of trouble while you are shooting: on your phone with ntfy, in Slack, by mail
                  or by a webhook. You get one message for each fault, not one for each picture.
                </p>
              </Empty>
            ) : (
              // A new one takes the place of the form that made it.
              channels
                .toReversed()
                .map((channel) => (
                  <ChannelCard
                    key={channel.id}
                    channel={channel}
                    made={made.find(({ id }) => id === channel.id)}
                  />
                ))
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
