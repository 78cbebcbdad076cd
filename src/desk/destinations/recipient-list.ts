import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { RecipientView } from '../../domain/recipients/schemas';
import { useServices } from '../services';

export type Recipient = RecipientView;

export const RECIPIENTS = ['recipients'];

export function useRecipients(): UseQueryResult<Recipient[]> {
  const { api } = useServices();
  const queryFn = (): Promise<Recipient[]> => api.all('/api/recipients');
  // Copying a bundle makes recipients too, so the list is read again whenever it is shown.
  return useQuery({ queryKey: RECIPIENTS, queryFn, staleTime: 0 });
}
