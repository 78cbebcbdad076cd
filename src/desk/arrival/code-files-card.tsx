import { useEffect, type ReactElement } from 'react';
import { useCommand } from '../api/queries';
import type { Bundle } from '../api/types';
import { PREVIEWS } from '../rules/preview';
import { useServices } from '../services';
import { useDraft } from '../ui/drafts';
import { DropZone } from '../ui/drop-zone';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Card, Loaded } from '../ui/page';
import { Notice } from '../ui/status';
import { CodeFileItem } from './code-file-item';
import { PastedCodes } from './pasted-codes';
import { saveCodeFile, saveSettings, useCodeFiles } from './requests';

export function CodeFilesCard({
  bundle,
  canEdit,
}: {
  bundle: Bundle;
  canEdit: boolean;
}): ReactElement {
  const { id, code_delimiter: delimiter } = bundle;
  const { queries } = useServices();
  const files = useCodeFiles(id);
  // A code file changes what the preview gives, but is no part of its request.
  useEffect(() => {
    void queries.invalidateQueries({ queryKey: [PREVIEWS, id] });
  }, [queries, id, files.data]);

  // One file that is refused does not keep out those after it.
  const drop = useCommand(async (api, dropped: File[]) => {
    const refusals: string[] = [];
    for (const file of dropped) {
      await saveCodeFile(api, id, file.name, file).catch((error: unknown) =>
        refusals.push(`${file.name}: ${(error as Error).message}`),
      );
    }
    return refusals;
  });

  return (
    <Card title="Code files">
      <p className="muted">
        A roster: each row is a code and what replaces it.{' '}
        <code>{`${delimiter}h10${delimiter}`}</code> gives the first column after the code, and{' '}
        <code>{`${delimiter}h10#2${delimiter}`}</code> the second. Where two files have a code, the
        later one wins.
      </p>
      <Loaded query={files}>
        {(all) => (
          <>
            {all.length === 0 && !canEdit && <p>There are none.</p>}
            <ol className="divided">
              {all.map((file) => (
                <CodeFileItem key={file.name} bundleId={id} {...{ file, canEdit }} />
              ))}
            </ol>
            {canEdit && (
              <>
                <div aria-busy={drop.isPending}>
                  <DropZone
                    anyFile
                    multiple
                    label="Drop or choose code files"
                    onFiles={drop.mutate}
                  />
                  <p className="hint">
                    Tab-delimited text or CSV. A file replaces one of the same name.
                  </p>
                </div>
                {drop.data?.map((refusal) => (
                  <Notice key={refusal} tone="bad" role="alert">
                    {refusal}
                  </Notice>
                ))}
                <PastedCodes bundleId={id} taken={all.map(({ name }) => name)} />
                <Delimiter bundle={bundle} />
              </>
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}

function Delimiter({ bundle: { id, code_delimiter } }: { bundle: Bundle }): ReactElement {
  const { bind, sending, settle, isEdited } = useDraft(`delimiter ${id}`, { code_delimiter });
  const save = useCommand((api) => saveSettings(api, id, sending()), settle);
  return (
    <details open={isEdited || save.isSuccess || save.isPending || undefined}>
      <summary>Code delimiter: {code_delimiter}</summary>
      <Form
        command={save}
        onSubmit={save.mutate}
        submit="Save delimiter"
        done={!isEdited && 'Saved'}
      >
        <TextField
          label="Code delimiter"
          hint="The sign on both sides of a code. Codes already typed into a form keep the old one."
          {...bind('code_delimiter')}
        />
      </Form>
    </details>
  );
}
