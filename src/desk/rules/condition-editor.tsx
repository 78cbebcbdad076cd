import type { ReactElement } from 'react';
import type { Comparison, Condition } from '../api/types';
import { Checkbox, optionsOf, Select, TextArea, type Editing } from '../ui/fields';
import { ListEditor } from '../ui/list-editor';
import { ValueList } from '../ui/value-list';
import { OPERATORS } from '../words/rules';
import {
  comparesText,
  matchOf,
  NEW_CONDITION,
  partsOf,
  takesNoValue,
  withOperator,
  type Match,
} from './edits';
import { FieldPicker } from './field-picker';

const MATCHES: Record<Match, string> = {
  one: 'Only this condition',
  all: 'All of these',
  any: 'Any of these',
};

/** Edits a condition where it is, so that what the user does not touch stays as it was written. */
export function ConditionEditor({
  value,
  onChange,
  path,
  nested,
}: Editing<Condition> & { path: string; nested?: boolean }): ReactElement {
  if ('field' in value) {
    const combine = (): void => onChange({ all: [value, NEW_CONDITION] });
    return (
      <ComparisonEditor {...{ value, onChange, path }} onCombine={nested ? undefined : combine} />
    );
  }
  const [match, parts] = [matchOf(value), partsOf(value)];
  const regroup = (as: Match, conditions: Condition[]): void =>
    onChange(
      as === 'any'
        ? { any: conditions }
        : as === 'all'
          ? { all: conditions }
          : (conditions[0] ?? NEW_CONDITION),
    );
  return (
    <>
      <Select
        label="The picture must meet"
        options={optionsOf(MATCHES).filter(([each]) => each !== 'one' || parts.length === 1)}
        value={match}
        onChange={(as) => regroup(as, parts)}
      />
      <div className="group">
        <ListEditor<Condition>
          noun="condition"
          least={1}
          heading={(part, number) => `${'field' in part ? 'Condition' : 'Group'} ${number}`}
          additions={{ 'Add condition': NEW_CONDITION, 'Add group': { any: [NEW_CONDITION] } }}
          value={parts}
          onChange={(conditions) => regroup(match, conditions)}
        >
          {(part, index) => (
            <ConditionEditor {...part} nested path={`${path}.${match}[${index}]`} />
          )}
        </ListEditor>
      </div>
    </>
  );
}

function ComparisonEditor({
  value: comparison,
  onChange,
  path,
  onCombine,
}: Editing<Comparison> & { path: string; onCombine: (() => void) | undefined }): ReactElement {
  const { field, operator, value, ignore_case = false, ignore_accents = false } = comparison;
  const edit = (edits: Partial<Comparison>): void => onChange({ ...comparison, ...edits });
  const hasValue = !takesNoValue(operator);
  const isText = comparesText(operator);
  return (
    <>
      <div className="fields">
        <FieldPicker
          path={`${path}.field`}
          value={field}
          onChange={(name) => edit({ field: name })}
        />
        <Select
          label="Test"
          path={`${path}.operator`}
          options={optionsOf(OPERATORS)}
          value={operator}
          onChange={(next) => onChange(withOperator(comparison, next))}
        />
        {hasValue && !Array.isArray(value) && (
          <TextArea
            label={operator === 'max_length' ? 'Characters' : 'Value'}
            code={operator === 'regex'}
            path={`${path}.value`}
            value={String(value ?? '')}
            onChange={(text) => edit({ value: text })}
          />
        )}
      </div>
      {hasValue && Array.isArray(value) && (
        <ValueList
          label="Value"
          path={`${path}.value`}
          value={value}
          onChange={(values) => onChange(withOperator({ ...comparison, value: values }, operator))}
        />
      )}
      <div className="row">
        {isText && (
          <Checkbox
            label="Ignore case"
            value={ignore_case}
            onChange={(on) => edit({ ignore_case: on || undefined })}
          />
        )}
        {isText && (
          <Checkbox
            label="Ignore accents"
            value={ignore_accents}
            onChange={(on) => edit({ ignore_accents: on || undefined })}
          />
        )}
        {onCombine && (
          <button type="button" className="quiet" onClick={onCombine}>
            And / or…
          </button>
        )}
      </div>
    </>
  );
}
