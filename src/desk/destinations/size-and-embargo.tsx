import { useEffect, useRef, type ReactElement } from 'react';
import { useSearchParams } from 'wouter';
import { Checkbox, TextField, type Editing } from '../ui/fields';
import { TimeField } from '../ui/time-field';
import { embargoInWords, sizeInWords } from '../words/outlets';
import type { DestinationDraft } from './destination-draft';
import type { SizeValues } from './size-values';

/** A fold's title names what is saved, or what a new destination takes over, so that neither hides. */
export function SizeAndEmbargo({ draft }: { draft: DestinationDraft }): ReactElement {
  const { saved, model, values, bind, edit } = draft;
  const source = saved ?? (model && { ...model.destination, not_before: null });
  const bindSize = <Key extends keyof SizeValues>(key: Key): Editing<SizeValues[Key]> => ({
    value: values.size[key],
    onChange: (value) => edit({ size: { ...values.size, [key]: value } }),
  });
  const size = useRef<HTMLDetailsElement>(null);
  const opensSize = useSearchParams()[0].get('open') === 'size';
  useEffect(() => {
    if (opensSize) size.current?.scrollIntoView({ block: 'center' });
  }, [opensSize]);
  return (
    <>
      <details ref={size} open={opensSize}>
        <Title name="Size" words={source && sizeInWords(source.image)} />
        <div className="stack">
          <p className="hint">With all of this empty, it gets the original. None is enlarged.</p>
          <div className="fields">
            <TextField
              label="Long edge in pixels"
              path="image.long_edge"
              inputMode="numeric"
              {...bindSize('longEdge')}
            />
            <TextField
              label="Most MB"
              path="image.max_bytes"
              inputMode="decimal"
              hint="The quality goes down first, then the size."
              {...bindSize('megabytes')}
            />
            <TextField
              label="JPEG quality"
              path="image.quality"
              inputMode="numeric"
              hint="From 1 to 100. Empty is 90."
              {...bindSize('quality')}
            />
          </div>
          <Checkbox label="Convert the colours to sRGB" {...bindSize('isSrgb')} />
        </div>
      </details>
      <details>
        <Title name="Embargo" words={source && embargoInWords(source)} />
        <div className="stack">
          <TimeField
            label="Not before"
            oncePassed="it holds nothing back"
            {...bind('not_before')}
          />
          <TextField
            label="Minutes after the upload"
            inputMode="decimal"
            hint="Gives others a head start. With both set, the later time counts. A change also moves what is waiting."
            {...bind('delay_minutes')}
          />
        </div>
      </details>
    </>
  );
}

function Title({ name, words }: { name: string; words: string | undefined }): ReactElement {
  return (
    <summary>
      {name}
      {words && <span className="hint"> · {words}</span>}
    </summary>
  );
}
