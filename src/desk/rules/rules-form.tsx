import type { ReactElement } from 'react';
import type { Destination, RulesDocument, Transform } from '../api/types';
import { IdPicker, type Editing } from '../ui/fields';
import { ListEditor } from '../ui/list-editor';
import { Card } from '../ui/page';
import { ConditionEditor } from './condition-editor';
import { NEW_CONDITION, NEW_TRANSFORM, withTransforms } from './edits';
import { TransformEditor } from './transform-editor';

type Rule = RulesDocument['rules'][number];
type Filter = Extract<Rule, { filters: unknown }>['filters'][number];
type Props<Value> = Editing<Value> & { destinations: Destination[] };

const NEW_FILTER: Filter = { ...NEW_CONDITION, destination_ids: [] };

const deleted = (id: number | string): string => `Deleted destination ${id}`;

export function RulesForm({
  value: document,
  onChange,
  destinations,
}: Props<RulesDocument>): ReactElement {
  const transforms = document.destination_transforms ?? {};
  const names = new Map(destinations.map(({ id, name }) => [String(id), name]));
  return (
    <>
      <Card title="What goes where">
        <p className="muted">
          {document.rules.length === 0
            ? 'There is no rule yet, so pictures are sent nowhere.'
            : 'Every rule applies. A destination that several rules choose gets one copy.'}
        </p>
        <ListEditor<Rule>
          noun="rule"
          heading={({ type }) => (type === 'distribute_all' ? 'Every picture' : 'Some pictures')}
          additions={{
            'Send every picture': { type: 'distribute_all', destination_ids: [] },
            'Send some pictures': { type: 'filtered_distribute', filters: [NEW_FILTER] },
          }}
          value={document.rules}
          onChange={(rules) => onChange({ ...document, rules })}
        >
          {(rule, index) => (
            <RuleEditor {...rule} destinations={destinations} path={`rules.rules[${index}]`} />
          )}
        </ListEditor>
      </Card>
      {[...new Set([...names.keys(), ...Object.keys(transforms)])].map((id) => (
        <Card key={id} title={`Rewrites for ${names.get(id) ?? deleted(id)}`}>
          {!transforms[id]?.length && (
            <p className="muted">None: it gets the picture with no changes of its own.</p>
          )}
          <ListEditor<Transform>
            noun="rewrite"
            ordered
            heading={(_transform, number) => `Rewrite ${number}`}
            additions={{ 'Add rewrite': NEW_TRANSFORM }}
            value={transforms[id] ?? []}
            onChange={(next) => onChange(withTransforms(document, id, next))}
          >
            {(transform, index) => (
              <TransformEditor
                {...transform}
                path={`rules.destination_transforms.${id}[${index}]`}
              />
            )}
          </ListEditor>
        </Card>
      ))}
    </>
  );
}

function RuleEditor({
  value: rule,
  onChange,
  destinations,
  path,
}: Props<Rule> & { path: string }): ReactElement {
  if (rule.type === 'distribute_all')
    return <SendTo value={rule} {...{ onChange, destinations, path }} />;
  return (
    <ListEditor<Filter>
      noun="filter"
      heading={(_filter, number) => `Filter ${number}`}
      additions={{ 'Add filter': NEW_FILTER }}
      value={rule.filters}
      onChange={(filters) => onChange({ ...rule, filters })}
    >
      {(filter, index) => {
        const { destination_ids, ...condition } = filter.value;
        const own = `${path}.filters[${index}]`;
        return (
          <>
            <ConditionEditor
              path={own}
              value={condition}
              onChange={(next) => filter.onChange({ ...next, destination_ids })}
            />
            <SendTo {...filter} destinations={destinations} path={own} />
          </>
        );
      }}
    </ListEditor>
  );
}

function SendTo<Sender extends { destination_ids: number[] }>({
  value,
  onChange,
  destinations,
  path,
}: Props<Sender> & { path: string }): ReactElement {
  return (
    <IdPicker
      label="Send to"
      path={`${path}.destination_ids`}
      hint={
        value.destination_ids.length === 0 ? 'Until you choose one, this sends nothing.' : undefined
      }
      options={destinations}
      stranger={deleted}
      value={value.destination_ids}
      onChange={(destination_ids) => onChange({ ...value, destination_ids })}
    />
  );
}
