import { checkEdit, withFields, type Edits } from '../../domain/captions/edits';
import type { GivenFields } from '../../domain/captions/schemas';
import type { Metadata } from '../../domain/fields/types';
import type { EditOrder } from '../../domain/pictures/editing';
import { variablesIn } from '../../domain/rules/variables';
import { asInvalid, type Captioned, type Captioner, type Subject } from './captioner';
import type { CodeStore } from './code-store';

export interface Draft extends Pick<EditOrder, 'fields' | 'warnings'> {
  /** The picture as it came, as it stands, and as it would be. */
  original: Metadata;
  before: Metadata;
  after: Captioned;
}

/** Checks an edit by making it on a copy. Rejects with `invalid` where a value or the picture will not do. */
export async function draftEdit(
  { captioner, codes }: { captioner: Captioner; codes: CodeStore },
  subject: Subject,
  edits: Edits,
  given: GivenFields,
): Promise<Draft> {
  const texts = Object.values(given).flatMap((value) => [value ?? []].flat().map(String));
  const named = [
    ...Object.keys(edits),
    ...Object.keys(given),
    ...texts.flatMap((text) => variablesIn(text, 2)),
  ];
  const { metadata: original } = await captioner.original(subject, named);
  const { metadata: before } = (
    await captioner.caption(subject, edits, undefined, named).catch(asInvalid)
  ).reading;
  const { fields, warnings } = checkEdit(given, before, await codes.of(subject.bundle));
  const after = await captioner
    .caption(subject, withFields(edits, fields, original))
    .catch(asInvalid);
  return { fields, warnings, original, before, after };
}
