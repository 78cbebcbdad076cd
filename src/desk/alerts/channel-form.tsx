import type { ReactElement } from 'react';
import { useBundles, useCommand, useMe, useResource } from '../api/queries';
import type { AlertCause, Channel, ServerInfo } from '../api/types';
import { bundleOptions, isOpen } from '../bundles/archived';
import { useDraft, type Draft } from '../ui/drafts';
import { Checkbox, optionsOf, Select, TextField, type Editing } from '../ui/fields';
import { Form, useComplaint } from '../ui/form';
import { Card } from '../ui/page';
import { Notice } from '../ui/status';
import { ALERT_CAUSES, CHANNELS } from '../words/alerts';
import { causesFor, requestFrom, valuesOf, type ChannelValues } from './channel-values';

const ADDRESSES = {
  ntfy: {
    label: 'Address of the topic',
    placeholder: 'https://ntfy.sh/your-topic',
    hint: 'Subscribe to it in the ntfy app on your phone. Whoever knows an open topic can read it, so choose a name that is hard to guess.',
  },
  slack: {
    label: 'Slack’s webhook address',
    placeholder: 'https://hooks.slack.com/services/…',
    hint: 'Slack gives it when you add an incoming webhook to a channel.',
  },
  webhook: {
    label: 'Address',
    placeholder: 'https://example.com/hooks/pictures',
    hint: 'Each alert is posted there as JSON, signed with a secret that you get on saving.',
  },
};

interface Props {
  saved?: Channel;
  onSaved: (channel: Channel) => void;
  onClose: () => void;
}

export function ChannelForm({ saved, onSaved, onClose }: Props): ReactElement {
  const me = useMe();
  const draft = useDraft(`alert ${saved?.id ?? 'new'}`, valuesOf(saved, me));
  const { values, bind, edit, discard } = draft;
  const bundles = useBundles().data?.filter((each) => isOpen(each) || each.id === saved?.bundle_id);
  const sendsMail = useResource<ServerInfo>('/api/server').data?.sends_mail ?? true;
  const close = (): void => {
    discard();
    onClose();
  };
  const save = useCommand(
    (api) =>
      saved
        ? api.put<Channel>(`/api/alerts/${saved.id}`, requestFrom(values, me))
        : api.post<Channel>('/api/alerts', requestFrom(values, me)),
    (channel) => {
      close();
      onSaved(channel);
    },
  );
  const goBack = (
    <button type="button" onClick={close}>
      Go back
    </button>
  );
  return (
    <Card title={saved ? `Edit ${CHANNELS[saved.type]}` : 'New channel'}>
      {!saved && (
        <div className="switch channel-types" role="group" aria-label="Send by">
          {optionsOf(CHANNELS).map(([type, label]) => (
            <button
              key={type}
              type="button"
              aria-pressed={type === values.type}
              onClick={() => {
                save.reset();
                edit({ type });
              }}
            >
              {label}
            </button>
          ))}
        </div>
      )}
      {values.type === 'mail' && !sendsMail ? (
        <>
          <NoMailServer />
          <div className="row">{goBack}</div>
        </>
      ) : (
        <Form
          command={save}
          onSubmit={save.mutate}
          submit={values.type === 'webhook' && !saved ? 'Save' : 'Save and test'}
          actions={goBack}
        >
          <AddressFields draft={draft} saved={saved} />
          <Select
            label="About"
            hint="A single bundle does not include its copies."
            options={[['', 'All bundles, also future ones'], ...bundleOptions(bundles)]}
            {...bind('bundle_id')}
          />
          <Causes offered={causesFor(values.type, me)} {...bind('causes')} />
        </Form>
      )}
    </Card>
  );
}

function NoMailServer(): ReactElement {
  return (
    <Notice tone="note" role="status">
      This server cannot send mail yet. Whoever runs it must set <code>IMAGEBUNDLE_SMTP_URL</code>{' '}
      and <code>IMAGEBUNDLE_MAIL_FROM</code>, and restart it. ntfy, Slack and webhooks work without
      that.
    </Notice>
  );
}

function AddressFields({
  draft: { values, bind },
  saved,
}: {
  draft: Draft<ChannelValues>;
  saved: Channel | undefined;
}): ReactElement {
  const { type } = values;
  if (type === 'mail')
    return (
      <TextField
        label="Mail to"
        inputMode="email"
        hint="Put commas between several addresses."
        {...bind('to')}
      />
    );
  return (
    <>
      <TextField
        inputMode="url"
        {...ADDRESSES[type]}
        {...(saved && {
          placeholder: undefined,
          hint: `One at ${saved.url} is stored. Leave this empty to keep it.`,
        })}
        {...bind('url')}
      />
      {type === 'ntfy' && (
        <TextField
          label="Access token (optional)"
          type="password"
          autoComplete="new-password"
          hint={
            saved?.has_secret
              ? 'One is stored. Leave this empty to keep it.'
              : 'Only for a protected topic.'
          }
          {...bind('secret')}
        />
      )}
      {type === 'ntfy' && saved?.has_secret && (
        <Checkbox label="Remove the stored token" {...bind('forgetsSecret')} />
      )}
    </>
  );
}

function Causes({
  offered,
  value,
  onChange,
}: Editing<AlertCause[]> & { offered: AlertCause[] }): ReactElement {
  const isRefused = useComplaint('causes') !== '';
  return (
    <fieldset className="field causes" data-complaint={isRefused ? 'causes' : undefined}>
      <legend>Tell me when</legend>
      {offered.map((cause) => (
        <Checkbox
          key={cause}
          label={ALERT_CAUSES[cause]}
          value={value.includes(cause)}
          onChange={(isOn) =>
            onChange(isOn ? [...value, cause] : value.filter((each) => each !== cause))
          }
        />
      ))}
      {isRefused && <p className="complaint">Tick at least one.</p>}
    </fieldset>
  );
}
