import type { ReactElement } from 'react';
import { issuesOf } from '../api/problem';
import { useMe, useResource } from '../api/queries';
import type { Remote } from '../api/types';
import { Select, TextField } from '../ui/fields';
import { useComplaint } from '../ui/form';
import { Notice } from '../ui/status';
import { TimeField } from '../ui/time-field';
import type { DestinationDraft } from './destination-draft';
import { USUAL_GALLERY_NAME } from './form-values';
import { GalleryLink } from './gallery-link';
import { placeInWords } from './ways';

interface Props {
  draft: DestinationDraft;
}

export function GalleryFields({ draft: { saved, bind } }: Props): ReactElement {
  return (
    <>
      <p className="hint">
        A live page of pictures and captions, to look at and download. Whoever has its link needs no
        login.{!saved && ' It fills as pictures arrive; send it earlier ones from the board.'}
      </p>
      <TextField
        label="Name"
        placeholder={saved ? undefined : USUAL_GALLERY_NAME}
        hint="Its visitors see this as the title."
        {...bind('name')}
      />
      {saved && <GalleryLink destination={saved} canRenew />}
      <TimeField
        label="The link ends (optional)"
        oncePassed="the gallery is closed"
        {...bind('expires_at')}
      />
    </>
  );
}

export function MailFields({ draft: { bind } }: Props): ReactElement {
  // The API blames the type where the server has no mail server.
  const complaint = useComplaint('destination_type');
  return (
    <>
      <p className="hint">One mail for each picture, with the caption as its text.</p>
      {complaint && (
        <div data-complaint="destination_type" tabIndex={-1}>
          <Notice tone="bad">{complaint}</Notice>
        </div>
      )}
      <TextField label="Name" {...bind('name')} />
      <TextField
        label="Mail addresses"
        inputMode="email"
        hint="With commas between. Each sees the others."
        {...bind('to')}
      />
      <TextField
        label="Subject (optional)"
        hint="Such as {headline} by {byline}. Empty gives the file’s name."
        {...bind('subject')}
      />
    </>
  );
}

export function CloudFields({ draft }: Props): ReactElement {
  const { saved, bind } = draft;
  const { is_admin } = useMe();
  return (
    <>
      <TextField label="Name" {...bind('name')} />
      {saved && !is_admin ? (
        <>
          <p>{[placeInWords(saved), saved.remote_path].filter(Boolean).join(' · ')}</p>
          <p className="hint">Only an admin can change the storage and its folder.</p>
        </>
      ) : (
        <>
          <RemotePicker draft={draft} />
          <TextField
            label="Folder (optional)"
            hint="It is created if it is missing. For S3, begin with the bucket."
            {...bind('remote_path')}
          />
        </>
      )}
    </>
  );
}

function RemotePicker({ draft: { bind } }: Props): ReactElement {
  const { data: remotes, error } = useResource<Remote[]>('/api/rclone/remotes');
  const complaint = useComplaint('remote');
  if (error || remotes?.length === 0)
    return (
      <div data-complaint={complaint ? 'remote' : undefined} tabIndex={-1}>
        <Notice tone="bad" role="status">
          {error
            ? (issuesOf(error)[0] ?? error).message
            : 'rclone has no remote yet. An admin can add one with `rclone config`.'}
        </Notice>
      </div>
    );
  return (
    <Select
      label="Storage"
      hint="The remotes in this server’s rclone config, such as S3, Dropbox or Drive."
      options={[
        ['', remotes ? 'Choose one' : 'Loading…'],
        ...(remotes ?? []).map(({ name, type }) => [name, `${name} (${type})`] as const),
      ]}
      {...bind('remote')}
    />
  );
}
