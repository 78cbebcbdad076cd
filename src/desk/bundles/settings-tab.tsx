import { useState, type ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useCommand, useMe, useUsers } from '../api/queries';
import type { Bundle } from '../api/types';
import { DeleteCard } from '../ui/delete-card';
import { useDraft } from '../ui/drafts';
import { IdPicker, namesOf, optionsOf, Select, TextArea, TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { ArchiveCard } from './archive';

const DUPLICATES: Record<Bundle['duplicates'], string> = {
  same_name: 'Skip it if it has the same name',
  same_content: 'Skip it whatever its name',
  deliver: 'Send it again',
};

const CHARSETS: Record<Bundle['legacy_charset'], string> = {
  cp1252: 'Western European (cp1252)',
  macroman: 'Older Mac (macroman)',
  cp1250: 'Central European (cp1250)',
  cp1251: 'Cyrillic (cp1251)',
};

export function SettingsTab({ bundle }: { bundle: Bundle }): ReactElement {
  const [, navigate] = useLocation();
  const me = useMe();
  const users = (useUsers().data ?? []).map(({ id, username }) => ({ id, name: username }));
  const { values, edit, bind, discard, sending, settle, isEdited } = useDraft(
    `bundle ${bundle.id}`,
    bundle,
  );
  const [newMember, setNewMember] = useState('');
  const [newEditor, setNewEditor] = useState('');
  const path = `/api/bundles/${bundle.id}`;
  // Text that is no number goes as it is, for the API to refuse in its own words.
  const adding = (key: 'member_ids' | 'editor_ids', typed: string): object =>
    typed.trim() ? { [key]: [...values[key], Number(typed) || typed] } : {};
  const save = useCommand(
    (api) =>
      api.put(path, {
        ...sending(),
        ...adding('member_ids', newMember),
        ...adding('editor_ids', newEditor),
      }),
    () => {
      settle();
      setNewMember('');
      setNewEditor('');
    },
  );
  const people = {
    options: users.filter(({ id }) => id !== values.owner_id),
    stranger: (id: number) => users.find((user) => user.id === id)?.name ?? `User ${id}`,
  };
  return (
    <div className="columns">
      <div className="card">
        <Form
          command={save}
          onSubmit={save.mutate}
          submit="Save settings"
          done={!isEdited && 'Saved'}
        >
          <TextField label="Name" {...bind('name')} />
          <TextArea label="Description" {...bind('description')} value={values.description ?? ''} />
          <Select
            label="When the same file is uploaded again"
            options={optionsOf(DUPLICATES)}
            {...bind('duplicates')}
          />
          <Select
            label="Alphabet of older captions"
            hint="For files that do not say. Change it if accents come out garbled."
            options={optionsOf(CHARSETS)}
            {...bind('legacy_charset')}
          />
          {me.is_admin && (
            <Select
              label="Owner"
              path="owner_id"
              options={namesOf(users)}
              value={String(values.owner_id)}
              onChange={(id) => edit({ owner_id: Number(id) })}
            />
          )}
          <IdPicker
            label="Members"
            hint={`Members can upload to this bundle and see its pictures.${me.is_admin && users.length === 1 ? ' Add users under Account first.' : ''}`}
            {...people}
            {...bind('member_ids')}
          />
          {!me.is_admin && (
            <TextField
              label="Add a member by user number"
              hint="They find it on their Account page."
              inputMode="numeric"
              value={newMember}
              onChange={setNewMember}
            />
          )}
          <IdPicker
            label="Editors"
            hint="Editors can also send, correct and withdraw anyone's pictures."
            {...people}
            {...bind('editor_ids')}
          />
          {!me.is_admin && (
            <TextField
              label="Add an editor by user number"
              inputMode="numeric"
              value={newEditor}
              onChange={setNewEditor}
            />
          )}
        </Form>
      </div>
      <div className="stack loose">
        {!bundle.archived && <ArchiveCard bundle={bundle} />}
        <DeleteCard
          noun="bundle"
          name={bundle.name}
          consequence="Its destinations and rules go too, and waiting deliveries are cancelled. Its pictures stay on the board."
          run={(api) => api.delete(path)}
          onDone={() => {
            discard();
            navigate('/bundles');
          }}
        />
      </div>
    </div>
  );
}
