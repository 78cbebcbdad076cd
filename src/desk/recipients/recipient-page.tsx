import { useMutation } from '@tanstack/react-query';
import { RotateCw } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useCommand, useRecipients, useResource } from '../api/queries';
import type { Health, Recipient } from '../api/types';
import { TestOutcome } from '../destinations/connection-test';
import { LoginFields, LoginSettings } from '../destinations/login-fields';
import { loginRequestFrom, loginValuesOf } from '../destinations/login-values';
import { useServices } from '../services';
import { CommandButton } from '../ui/buttons';
import { useDraft } from '../ui/drafts';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Loaded, NotFound, Page } from '../ui/page';
import { Notice } from '../ui/status';
import { count } from '../words/format';
import { DeleteRecipient, UsedIn } from './recipient-cards';
import { retryRecipient, testRecipient } from './requests';

/** `id` is `new` for one that does not exist yet. */
export function RecipientPage({ id }: { id: string }): ReactElement {
  return (
    <Loaded query={useRecipients()}>
      {(recipients) => {
        const saved = recipients.find((each) => String(each.id) === id);
        return saved || id === 'new' ? (
          <RecipientForm saved={saved} />
        ) : (
          <NotFound what="recipient" />
        );
      }}
    </Loaded>
  );
}

function RecipientForm({ saved }: { saved: Recipient | undefined }): ReactElement {
  const [, navigate] = useLocation();
  const { api } = useServices();
  const draft = useDraft(`recipient ${saved?.id ?? 'new'}`, {
    name: saved?.name ?? '',
    ...loginValuesOf(saved),
  });
  const test = useMutation({ mutationFn: (id: number) => testRecipient(api, id) });
  const card = useRef<HTMLDivElement>(null);
  // On a phone the outcome appears below the edge of the screen.
  useEffect(() => {
    if (test.status !== 'idle')
      card.current?.lastElementChild?.scrollIntoView({ block: 'nearest' });
  }, [test.status]);
  const save = useCommand(
    () => {
      test.reset();
      const values = saved ? draft.sending() : draft.values;
      const body = { name: values.name, ...loginRequestFrom(values) };
      return saved
        ? api.put<Recipient>(`/api/recipients/${saved.id}`, body)
        : api.post<Recipient>('/api/recipients', body);
    },
    ({ id }) => {
      if (saved) draft.settle();
      else {
        navigate(`/recipients/${id}`, { replace: true });
        draft.discard();
      }
      test.mutate(id);
    },
  );
  // The form outlives a change of address, so that the test of a new one shows on its own page.
  const isTested = test.variables === saved?.id;
  return (
    <Page
      title={saved?.name ?? 'New recipient'}
      back={{ href: '/recipients', label: 'Recipients' }}
    >
      <div className="columns">
        <div className="card stack" ref={card}>
          <Form
            command={save}
            onSubmit={save.mutate}
            submit="Save and test"
            done={isTested && !draft.isEdited && 'Saved'}
          >
            <TextField label="Name" {...draft.bind('name')} />
            <LoginFields draft={draft} saved={saved} />
            <LoginSettings draft={draft} />
          </Form>
          {isTested && <TestOutcome test={test} name={draft.values.name} />}
          {saved && isTested && test.data?.success && <Unsent id={saved.id} />}
        </div>
        {saved && (
          <div className="stack loose">
            <UsedIn recipient={saved} />
            <DeleteRecipient
              recipient={saved}
              onDone={() => {
                navigate('/recipients', { replace: true });
                draft.discard();
              }}
            />
          </div>
        )}
      </div>
    </Page>
  );
}

/** What failed stays failed after the login is mended, until somebody sends it. */
function Unsent({ id }: { id: number }): ReactElement | null {
  const failed = useResource<Health>(`/api/recipients/${id}/health`, { staleTime: 0 }).data?.failed;
  if (!failed) return null;
  return (
    <Notice tone="note">
      <p>{count(failed, 'picture')} failed here before.</p>
      <div className="row">
        <CommandButton className="primary" run={(api) => retryRecipient(api, id)}>
          <RotateCw aria-hidden />
          Send what failed
        </CommandButton>
      </div>
    </Notice>
  );
}
