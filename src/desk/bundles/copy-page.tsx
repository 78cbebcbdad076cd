import { useRef, type ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useCommand } from '../api/queries';
import type { Bundle } from '../api/types';
import { useDraft } from '../ui/drafts';
import { Checkbox, TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { NotFound, Page } from '../ui/page';
import { Notice } from '../ui/status';
import { listed } from '../words/format';
import { notCopied } from '../words/outlets';
import { setArchived } from './archive';
import { WithBundle, type BundleProps } from './with-bundle';

export function CopyPage({ id }: { id: number }): ReactElement {
  return (
    <WithBundle id={id}>
      {(props) => (props.canEdit ? <CopyForm {...props} /> : <NotFound what="page" />)}
    </WithBundle>
  );
}

function CopyForm({ bundle, destinations }: BundleProps): ReactElement {
  const [, navigate] = useLocation();
  const { values, bind, discard } = useDraft(`copy of bundle ${bundle.id}`, {
    name: '',
    make_default: true,
    archives: false,
  });
  const { archives, ...request } = values;
  // If only the archiving failed, a second try must not make another copy.
  const made = useRef<Bundle>();
  const copy = useCommand(
    async (api) => {
      made.current ??= await api.post<Bundle>(`/api/bundles/${bundle.id}/copy`, request);
      if (archives) await setArchived(api, bundle, true);
      return made.current;
    },
    ({ id }) => {
      navigate(`/bundles/${id}`, { replace: true });
      discard();
    },
  );
  const names = destinations.map(({ name }) => name);
  const paused = destinations.filter(({ enabled }) => !enabled).map(({ name }) => name);
  const dropped = notCopied(destinations);
  const folder = <code>/{bundle.upload_folder}</code>;
  const hasOthers = bundle.member_ids.length + bundle.editor_ids.length > 0;
  return (
    <Page narrow title={`Copy ${bundle.name}`} back={{ href: '/bundles', label: 'Bundles' }}>
      <div className="card">
        <Form command={copy} onSubmit={copy.mutate} submit="Create copy">
          <p className="muted">
            The copy has the same rules, captions, codes and people
            {names.length > 0 && `, and sends to ${listed(names)}`}. Afterwards, look under Captions
            for what belongs to the last match.
          </p>
          {paused.length > 0 && (
            <Notice tone="note">{listed(paused)} will be paused in the copy too.</Notice>
          )}
          {dropped.length > 0 && (
            <Notice tone="note">
              {dropped.map((line) => (
                <p key={line}>{line}</p>
              ))}
            </Notice>
          )}
          <TextField label="Name of the copy" autoFocus {...bind('name')} />
          <div className="explained">
            <Checkbox label="Make it my default bundle" {...bind('make_default')} />
            <p className="hint">
              {values.make_default
                ? 'If your camera has no folder set, it needs no change: its pictures go to the copy.'
                : 'To use the copy, you will have to set its folder in your camera.'}{' '}
              A camera set to {folder} must be given the new folder.
              {hasOthers && ' Other photographers keep their own default.'}
            </p>
            <p className="hint">
              To the copy every picture is new. Do not send it the last match’s card: all of that
              would go out again, withdrawn pictures too.
            </p>
          </div>
          {!bundle.archived && (
            <div className="explained">
              <Checkbox label={`Archive ${bundle.name}`} {...bind('archives')} />
              <p className="hint">
                Uploads to it are then refused. Its pictures stay, and what is waiting is still
                sent.
              </p>
            </div>
          )}
        </Form>
      </div>
    </Page>
  );
}
