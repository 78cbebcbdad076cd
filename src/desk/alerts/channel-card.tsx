import { useEffect, useState, type ReactElement } from 'react';
import { useBundles, useCommand, useMe } from '../api/queries';
import type { Channel, ChannelTest, User } from '../api/types';
import { ConfirmButton } from '../ui/buttons';
import { Copyable } from '../ui/copyable';
import { Ago, Card, Facts } from '../ui/page';
import { Chip, Failure, Notice } from '../ui/status';
import { ALERT_CAUSES, CHANNELS } from '../words/alerts';
import { sentence } from '../words/format';
import { ChannelForm } from './channel-form';
import { usualCauses } from './channel-values';

function causesInWords({ causes }: Channel, me: User): string[] {
  const usual = usualCauses(me);
  const hasAll = usual.every((cause) => causes.includes(cause));
  return [
    ...(hasAll ? ['Anything goes wrong, or works again'] : []),
    ...causes
      .filter((cause) => !hasAll || !usual.includes(cause))
      .map((cause) => ALERT_CAUSES[cause]),
  ];
}

interface Props {
  channel: Channel;
  /** The answer that has just made it, which alone has a webhook's secret. */
  made: Channel | undefined;
}

export function ChannelCard({ channel, made }: Props): ReactElement {
  const { id, type, url, to, bundle_id, last_sent_at, last_error } = channel;
  const me = useMe();
  const bundle = useBundles().data?.find((each) => each.id === bundle_id);
  const [isEditing, setEditing] = useState(false);
  const [newSecret, setNewSecret] = useState<string>();
  const path = `/api/alerts/${id}`;
  const test = useCommand((api) =>
    api.post<ChannelTest>(`${path}/test`, undefined, { patienceMs: 120_000 }),
  );
  const { mutate: sendTest } = test;
  // A new webhook would refuse a test, as it has yet to be given its secret.
  useEffect(() => {
    if (made && !made.secret) sendTest();
  }, [made, sendTest]);

  if (isEditing)
    return (
      <ChannelForm saved={channel} onSaved={() => sendTest()} onClose={() => setEditing(false)} />
    );
  const secret = newSecret ?? made?.secret;
  const name = `${CHANNELS[type]} to ${to ?? url}`;
  const scope = bundle
    ? `${bundle.name}${bundle.archived ? ' (archived)' : ''}`
    : 'A bundle that you no longer have';
  return (
    <Card title={name} aside={last_error && <Chip tone="bad">Failing</Chip>}>
      <Facts
        facts={[
          ['About', bundle_id === null ? 'All bundles' : scope],
          [
            'When',
            <ul className="cause-list">
              {causesInWords(channel, me).map((words) => (
                <li key={words}>{words}</li>
              ))}
            </ul>,
          ],
          ['Last sent', last_sent_at ? <Ago at={last_sent_at} /> : 'Nothing yet'],
        ]}
      />
      {last_error && (
        <Notice tone="bad">
          <strong>The last alert could not be sent</strong>
          <p>{sentence(last_error)}</p>
        </Notice>
      )}
      {secret && (
        <>
          <Copyable
            key={secret}
            title="Signing secret"
            noun="secret"
            label="Copy secret"
            text={secret}
          />
          <Notice tone="note" role="status">
            Give it to the receiver now, and then send a test. It is not shown again.
          </Notice>
        </>
      )}
      <Failure error={test.error} />
      {test.data && (
        <Notice tone={test.data.success ? 'good' : 'bad'} role="status">
          {!test.data.success && <strong>The test could not be sent</strong>}
          <p>{sentence(test.data.message)}</p>
        </Notice>
      )}
      <div className="row">
        <button
          type="button"
          aria-busy={test.isPending}
          onClick={() => {
            if (!test.isPending) sendTest();
          }}
        >
          Test
        </button>
        <button type="button" onClick={() => setEditing(true)}>
          Edit
        </button>
        {type === 'webhook' && (
          <ConfirmButton
            className=""
            question="Make a new secret?"
            consequence="Alerts are signed with it at once, so the receiver refuses them until you give it the new one."
            run={async (api) =>
              setNewSecret((await api.put<Channel>(path, { secret: null })).secret)
            }
          >
            New secret
          </ConfirmButton>
        )}
        <ConfirmButton
          question={`Delete ${name}?`}
          consequence="No more alerts are sent there."
          run={(api) => api.delete(path)}
        >
          Delete
        </ConfirmButton>
      </div>
    </Card>
  );
}
