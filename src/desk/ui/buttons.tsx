import type { LucideIcon } from 'lucide-react';
import { useId, useRef, type ReactElement, type ReactNode } from 'react';
import type { Api } from '../api/client';
import { useCommand } from '../api/queries';
import { Failure } from './status';

interface CommandProps {
  run: (api: Api) => Promise<unknown>;
  onDone?: () => void;
  children: ReactNode;
}

/** Belongs in a `row`, where its error takes a line of its own. */
export function CommandButton({
  run,
  onDone,
  children,
  className,
  label,
}: CommandProps & { className?: string; label?: string }): ReactElement {
  const { mutate, isPending, error } = useCommand(run, onDone);
  return (
    <>
      <button
        type="button"
        className={className}
        aria-label={label}
        aria-busy={isPending}
        onClick={() => {
          if (!isPending) mutate();
        }}
      >
        {children}
      </button>
      <Failure error={error} />
    </>
  );
}

/** For what cannot be undone. */
export function ConfirmButton({
  run,
  onDone,
  children,
  question,
  consequence,
  className = 'wary',
  label,
}: CommandProps & {
  question: string;
  consequence: string;
  className?: string;
  label?: string;
}): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const close = (): void => dialog.current?.close();
  return (
    <>
      <button
        type="button"
        className={className}
        aria-label={label}
        onClick={() => dialog.current?.showModal()}
      >
        {children}
      </button>
      <dialog ref={dialog} aria-labelledby={id}>
        <div className="stack">
          <h2 id={id}>{question}</h2>
          <p>{consequence}</p>
          <div className="row">
            <button type="button" onClick={close}>
              Go back
            </button>
            <CommandButton
              className={className === 'wary' ? 'danger' : 'primary'}
              run={run}
              onDone={() => {
                close();
                onDone?.();
              }}
            >
              {children}
            </CommandButton>
          </div>
        </div>
      </dialog>
    </>
  );
}

export function IconButton({
  icon: Icon,
  label,
  onClick,
}: {
  icon: LucideIcon;
  label: string;
  onClick: () => void;
}): ReactElement {
  return (
    <button type="button" className="icon" aria-label={label} title={label} onClick={onClick}>
      <Icon aria-hidden />
    </button>
  );
}
