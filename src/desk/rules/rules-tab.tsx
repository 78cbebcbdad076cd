import { useMutation } from '@tanstack/react-query';
import { useMemo, useState, type ReactElement } from 'react';
import { Link } from 'wouter';
import { blame, issuesOf } from '../api/problem';
import { useCommand } from '../api/queries';
import type { Bundle, Destination, RulesDocument } from '../api/types';
import { useServices } from '../services';
import { TextArea } from '../ui/fields';
import { Form } from '../ui/form';
import { Notice } from '../ui/status';
import { dropsArrival, overwrites, withSavedArrival } from './arrival-updates';
import { parseRules, withRules } from './json';
import { PreviewPanel } from './preview-panel';
import { print, useRulesDraft, type RulesDraft } from './rules-draft';
import { RulesForm } from './rules-form';

/** All of the JSON is one field, so each error has to say where in it the mistake is. */
function locate(error: Error): never {
  const places = issuesOf(error).map(({ path, message }) =>
    path === 'rules' ? message : `${path.replace(/^rules\./, '')}: ${message}`,
  );
  throw places.length > 0 ? blame('rules', new Error(places.join('\n'))) : error;
}

export function RulesTab({
  bundle,
  destinations,
  canEdit,
}: {
  bundle: Bundle;
  destinations: Destination[];
  canEdit: boolean;
}): ReactElement {
  const { api } = useServices();
  const saved = useMemo(() => print(bundle.rules), [bundle.rules]);
  const draft = useRulesDraft(bundle);
  const { document, typed, base = saved } = draft.values;
  const [showsJson, setShowsJson] = useState(typed !== undefined);
  const printed = useMemo(() => print(document), [document]);
  const text = typed ?? printed;
  const isChanged = text !== saved;
  const begun = useMemo(() => JSON.parse(base) as RulesDocument, [base]);
  const toSave = typed === undefined ? text : withSavedArrival(typed, begun, bundle.rules);
  const isOvertaken = base !== saved && overwrites(toSave, begun, bundle.rules);
  const edit = (edits: Partial<RulesDraft>): void => draft.edit({ base, ...edits });

  const save = useCommand(
    async () => {
      draft.sending();
      const path = `/api/bundles/${bundle.id}`;
      const { rules } = await api.get<Bundle>(path);
      const request = api.put<Bundle>(path, withRules({}, withSavedArrival(text, begun, rules)));
      return showsJson ? request.catch(locate) : request;
    },
    ({ rules }) => {
      if (!draft.settle()) draft.edit({ base: print(rules) });
    },
  );
  // Only rules that the server accepts are sure to fit the form, so it is asked first.
  const toForm = useMutation({
    async mutationFn() {
      if (text === printed) return document;
      await api
        .post(`/api/bundles/${bundle.id}/preview`, withRules({ metadata: {} }, text))
        .catch(locate);
      return parseRules(text) as RulesDocument;
    },
    onMutate: () => save.reset(),
    onSuccess: (next) => {
      if (print(next) === saved) draft.discard();
      else edit({ document: next, typed: undefined });
      setShowsJson(false);
    },
  });
  const toJson = (): void => {
    save.reset();
    setShowsJson(true);
  };

  const editor = !showsJson ? (
    <RulesForm
      destinations={destinations}
      value={document}
      onChange={(next) => edit({ document: next })}
    />
  ) : (
    <TextArea
      code
      rows={12}
      label="Rules as JSON"
      path="rules"
      hint={destinations.map(({ id, name }) => `${id} is ${name}`).join(' · ')}
      value={text}
      onChange={(next) => edit({ typed: next })}
    />
  );

  return (
    <div className="columns">
      <div className="stack">
        {destinations.length === 0 && canEdit && (
          <Notice tone="note">
            Rules need somewhere to send to.{' '}
            <Link href={`/bundles/${bundle.id}/destinations/new`}>Add a destination</Link> first.
          </Notice>
        )}
        {isOvertaken && !save.isPending && (
          <Notice tone="note" role="status">
            The saved rules have changed since you began. Saving replaces them with what you see
            here.
          </Notice>
        )}
        {isChanged && dropsArrival(toSave, bundle.rules) && (
          <Notice tone="note" role="status">
            These rules have no <code>arrival_transforms</code>, so saving them empties “Fill in on
            arrival” under Captions.
          </Notice>
        )}
        {canEdit ? (
          <>
            <div className="switch" role="group" aria-label="View">
              <button type="button" aria-pressed={!showsJson} onClick={() => toForm.mutate()}>
                Form
              </button>
              <button type="button" aria-pressed={showsJson} onClick={toJson}>
                JSON
              </button>
            </div>
            <Form
              pinned
              command={{ ...save, error: save.error ?? toForm.error }}
              onSubmit={() => {
                toForm.reset();
                save.mutate();
              }}
              submit="Save rules"
              done={!isChanged && 'Saved'}
              actions={
                isChanged && (
                  <>
                    <button
                      type="button"
                      onClick={() => {
                        save.reset();
                        toForm.reset();
                        draft.discard();
                      }}
                    >
                      Discard
                    </button>
                    <span className="muted">Not saved yet</span>
                  </>
                )
              }
            >
              {editor}
            </Form>
          </>
        ) : (
          <fieldset className="stack" disabled aria-label="Rules">
            {editor}
          </fieldset>
        )}
      </div>
      <div className="beside">
        <PreviewPanel bundle={bundle} rules={isChanged ? toSave : undefined} />
      </div>
    </div>
  );
}
