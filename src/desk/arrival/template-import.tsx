import { useMutation } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { useServices } from '../services';
import { Dialog } from '../ui/dialog';
import { DropZone } from '../ui/drop-zone';
import { Failure, Notice } from '../ui/status';
import { listed, sentence } from '../words/format';
import { fieldInWords, withPhotographer } from '../words/rules';
import type { ArrivalDraft } from './arrival-draft';
import { formOfTemplate, type ArrivalForm } from './form-values';
import { readTemplate, type Template } from './requests';
import { fieldsWrittenBy, withTemplate } from './template-merge';

interface Props {
  bundleId: number;
  draft: ArrivalDraft;
  onImport: () => void;
}

/** Saving raises the version by itself, so advice to do that would only puzzle. */
const isForPeople = (warning: string): boolean => !warning.includes('"version"');

export function TemplateImport({ bundleId, draft, onImport }: Props): ReactElement {
  const { api } = useServices();
  const [asking, setAsking] = useState<Template>();
  const [isTaken, setTaken] = useState(false);
  const read = useMutation({
    mutationFn: (file: File) => readTemplate(api, bundleId, file),
    onMutate: () => setTaken(false),
    onSuccess(template) {
      if (template.arrival_transforms.length === 0) return;
      if (draft.transforms.length > 0) setAsking(template);
      else take(formOfTemplate(template.arrival_transforms, draft.lists));
    },
  });
  function take(form: ArrivalForm): void {
    onImport();
    draft.change(form);
    setAsking(undefined);
    setTaken(true);
  }
  const warnings = read.data?.warnings.filter(isForPeople) ?? [];
  const isEmpty = read.data?.arrival_transforms.length === 0;
  const own = fieldsWrittenBy(draft.transforms);
  const shared = fieldsWrittenBy(asking?.arrival_transforms ?? []).filter((each) =>
    own.includes(each),
  );

  return (
    <div className="stack" aria-busy={read.isPending}>
      <DropZone
        anyFile
        label="Import a Photo Mechanic or Bridge template (.xmp)"
        onFiles={([file]) => file && read.mutate(file)}
      />
      <Failure error={read.error} />
      {((isTaken && draft.isEdited) || isEmpty) && (
        <Notice tone={warnings.length > 0 ? 'note' : 'good'} role="status">
          <strong>
            {isEmpty
              ? `${read.variables?.name ?? ''} has nothing to fill in.`
              : `Filled in from ${read.variables?.name ?? ''}. Check it, then save.`}
          </strong>
          {warnings.map((warning) => (
            <p key={warning}>{sentence(withPhotographer(warning))}</p>
          ))}
        </Notice>
      )}
      {asking && (
        <Dialog title="Replace what is in the form?" onClose={() => setAsking(undefined)}>
          <p>
            {shared.length > 0
              ? `The template replaces your ${listed(shared.map(fieldInWords))}.`
              : 'The template has none of the fields that you have filled in.'}{' '}
            Your other lines can stay or go. Nothing is saved yet.
          </p>
          <div className="row">
            <button type="button" onClick={() => setAsking(undefined)}>
              Go back
            </button>
            <button
              type="button"
              onClick={() => take(formOfTemplate(asking.arrival_transforms, draft.lists))}
            >
              Replace all
            </button>
            <button
              type="button"
              className="primary"
              onClick={() => take(withTemplate(draft.form, asking.arrival_transforms, draft.lists))}
            >
              Keep my other lines
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
