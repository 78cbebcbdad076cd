import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import type { TestResult } from '../api/types';
import { useServices } from '../services';
import { Failure, Notice } from '../ui/status';
import { faultInWords } from '../words/reasons';
import type { Way } from './ways';

type ConnectionTest = UseMutationResult<TestResult, Error, number>;

export function useConnectionTest(): ConnectionTest {
  const { api } = useServices();
  return useMutation({
    // A server that does not answer takes a while to prove it.
    mutationFn: (id: number) =>
      api.post<TestResult>(`/api/destinations/${id}/test`, undefined, { patienceMs: 120_000 }),
  });
}

/** History state that has the next page test a destination. */
export const testOnArrival = (id: number): object => ({ testDestination: id });

export function useTestOnArrival({ mutate }: ConnectionTest, id: number): void {
  useEffect(() => {
    const { testDestination, ...state } = (history.state ?? {}) as { testDestination?: number };
    if (testDestination !== id) return;
    // Once only: an agency may lock an account after a few wrong passwords.
    history.replaceState(state, '');
    mutate(id);
  }, [mutate, id]);
}

export function TestOutcome({
  test,
  name,
  way,
  children,
}: {
  test: ConnectionTest;
  name: string;
  way?: Way;
  /** Shown if it has passed. */
  children?: ReactNode;
}): ReactElement | null {
  if (test.isPending)
    return (
      <Notice tone="busy" role="status">
        Testing the connection…
      </Notice>
    );
  if (!test.data) return <Failure error={test.error} />;
  const { success, message, warning } = test.data;
  const works = warning ? 'The connection works, with a warning' : 'The connection works';
  const passed = way === 'gallery' ? message : works;
  const words = success ? passed : faultInWords(name, test.data.cause, message);
  return (
    <Notice tone={success ? (warning ? 'note' : 'good') : 'bad'} role="status">
      <strong>{words}</strong>
      {!words.includes(message) && <p>{message}</p>}
      {success && children}
    </Notice>
  );
}
