import {
  createContext,
  useContext,
  useEffect,
  useMemo,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
} from 'react';
import { issuesOf, isWithin, type Issue } from '../api/problem';
import { sentence } from '../words/format';
import { inFormWords } from '../words/rules';
import { Notice } from './status';

interface Complaints {
  issues: Issue[];
  /** For when rows move, and the paths no longer point at what caused them. */
  forget?: () => void;
}

const ComplaintsContext = createContext<Complaints>({ issues: [] });

export function useComplaints(): Complaints {
  return useContext(ComplaintsContext);
}

/** What the API said about the value at `path`, or anything inside it; to JSON, word for word. */
export function useComplaint(path: string | undefined): string {
  return useComplaints()
    .issues.filter((issue) => path !== undefined && isWithin(issue.path, path))
    .map(({ message }) => (path === 'rules' ? message : sentence(inFormWords(message))))
    .join(' ');
}

interface FormProps {
  command: { error: Error | null; isPending: boolean; isSuccess: boolean; reset?: () => void };
  onSubmit: () => void;
  submit: string;
  /** Shown once the command has succeeded. */
  done?: string | false;
  actions?: ReactNode;
  /** Keeps the buttons in view below a long form. */
  pinned?: boolean;
  children: ReactNode;
}

/** Hands each of the API's errors to its field, and itself shows those that have none. */
export function Form({
  command,
  onSubmit,
  submit,
  done,
  actions,
  pinned,
  children,
}: FormProps): ReactElement {
  const { error, isPending, isSuccess, reset } = command;
  const form = useRef<HTMLFormElement>(null);
  const complaints = useMemo(() => ({ issues: issuesOf(error), forget: reset }), [error, reset]);
  const [homeless, setHomeless] = useState<Issue[]>([]);

  useEffect(() => {
    const marked = [...(form.current?.querySelectorAll<HTMLElement>('[data-complaint]') ?? [])];
    for (const field of marked) field.closest('details')?.setAttribute('open', '');
    (marked[0]?.querySelector<HTMLElement>('input, select, textarea') ?? marked[0])?.focus();
    const paths = marked.map(({ dataset }) => dataset.complaint ?? '');
    setHomeless(complaints.issues.filter(({ path }) => !paths.some((own) => isWithin(path, own))));
  }, [complaints]);

  return (
    <form
      ref={form}
      className="stack"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) onSubmit();
      }}
    >
      <ComplaintsContext.Provider value={complaints}>{children}</ComplaintsContext.Provider>
      <div className={pinned ? 'stack pinned' : 'stack'}>
        {error && (
          <Notice tone="bad" role="alert">
            {complaints.issues.length === 0 && error.message}
            {homeless.length < complaints.issues.length && <p>Check what is marked above.</p>}
            {homeless.map(({ path, message }) => (
              <p key={path + message}>{`${path}: ${message}`}</p>
            ))}
          </Notice>
        )}
        <div className="row">
          <button className="primary" aria-busy={isPending}>
            {submit}
          </button>
          {actions}
          <span role="status" className="done">
            {isSuccess && done}
          </span>
        </div>
      </div>
    </form>
  );
}
