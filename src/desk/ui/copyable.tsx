import { Check, Copy } from 'lucide-react';
import { useRef, useState, type ReactElement } from 'react';

/** Over plain http there is no clipboard API, but a selection can still be copied. */
async function copy(element: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return true;
  } catch {
    getSelection()?.selectAllChildren(element);
    // eslint-disable-next-line @typescript-eslint/no-deprecated
    return document.execCommand('copy');
  }
}

interface Props {
  title: string;
  /** What the button copies, for a screen reader. */
  label: string;
  text: string;
  noun?: string;
}

export function Copyable({ title, label, text, noun = 'notice' }: Props): ReactElement {
  const box = useRef<HTMLParagraphElement>(null);
  const [isCopied, setCopied] = useState<boolean>();
  return (
    <div className="copyable">
      <div className="row spread">
        <h3>{title}</h3>
        <button
          type="button"
          aria-label={label}
          onClick={() => box.current && void copy(box.current).then(setCopied)}
        >
          {isCopied ? <Check aria-hidden /> : <Copy aria-hidden />}
          Copy {noun}
        </button>
      </div>
      <p ref={box} className="text">
        {text}
      </p>
      <p role="status" className="hint">
        {isCopied !== undefined && (isCopied ? 'Copied' : 'It is selected: copy it by hand.')}
      </p>
    </div>
  );
}
