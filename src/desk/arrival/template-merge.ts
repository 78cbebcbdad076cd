import type { Transform } from '../api/types';
import { formOfTemplate, transformsOf, type ArrivalForm, type ListFields } from './form-values';

/** Replacing a field's codes gives it no value of its own, so that does not count. */
export function fieldsWrittenBy(transforms: Transform[]): string[] {
  return [...new Set(transforms.flatMap((each) => ('value' in each ? [each.field] : [])))];
}

/** The template's fields take its values. All else stays, with the further steps still last. */
export function withTemplate(
  form: ArrivalForm,
  template: Transform[],
  lists: ListFields,
): ArrivalForm {
  const replaced = fieldsWrittenBy(template);
  const stays = (each: Transform): boolean => !('value' in each && replaced.includes(each.field));
  const lines = transformsOf({ ...form, codeFields: [], steps: [] }, lists).filter(stays);
  const codes = form.codeFields
    .filter(
      (field) =>
        !template.some((each) => each.operation === 'expand_codes' && each.field === field),
    )
    .map((field): Transform => ({ field, operation: 'expand_codes' }));
  const merged = formOfTemplate([...lines, ...template, ...codes], lists);
  return { ...merged, steps: [...merged.steps, ...form.steps.filter(stays)] };
}
