import { FileUp, ImageUp } from 'lucide-react';
import { useState, type ReactElement } from 'react';

interface Props {
  label: string;
  multiple?: boolean;
  /** Not only JPEGs. No other type is named, as a phone greys out those that it does not know. */
  anyFile?: boolean;
  onFiles: (files: File[]) => void;
}

export function DropZone({ label, multiple, anyFile, onFiles }: Props): ReactElement {
  const [isOver, setOver] = useState(false);
  return (
    <label
      className={`drop${isOver ? ' over' : ''}${multiple && !anyFile ? ' large' : ''}`}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={({ dataTransfer }) => {
        setOver(false);
        onFiles([...dataTransfer.files]);
      }}
    >
      {anyFile ? <FileUp aria-hidden /> : <ImageUp aria-hidden />}
      {label}
      <input
        type="file"
        className="unseen"
        accept={anyFile ? undefined : 'image/jpeg'}
        multiple={multiple}
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
    </label>
  );
}
