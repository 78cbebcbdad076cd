import {
  useMutation,
  useQuery,
  type UseMutationResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { SUMMARY } from '../live/keys';
import { useServices } from '../services';
import { useStore } from '../store';
import type { Api } from './client';
import type { Bundle, Destination, MetadataField, Recipient, User } from './types';

/** Queries under this key are read again after every command. */
export const SETTINGS = 'settings';

function useList<Item>(path: string): UseQueryResult<Item[]> {
  const { api } = useServices();
  return useQuery({ queryKey: [SETTINGS, path], queryFn: () => api.all<Item>(path) });
}

export const useBundles = (): UseQueryResult<Bundle[]> => useList('/api/bundles');
export const useDestinations = (): UseQueryResult<Destination[]> => useList('/api/destinations');
/** A user's own. A destination in somebody else's bundle may name one that is not among them. */
export const useRecipients = (): UseQueryResult<Recipient[]> => useList('/api/recipients');
export const useUsers = (): UseQueryResult<User[]> => useList('/api/users');

export function useResource<Answer>(
  path: string,
  options: { refetchInterval?: number; staleTime?: number; enabled?: boolean } = {},
): UseQueryResult<Answer> {
  const { api } = useServices();
  return useQuery({ queryKey: [SETTINGS, path], queryFn: () => api.get<Answer>(path), ...options });
}

export function useFields(): MetadataField[] {
  const { api } = useServices();
  const queryFn = (): Promise<MetadataField[]> => api.get('/api/fields');
  return useQuery({ queryKey: ['fields'], queryFn, staleTime: Infinity }).data ?? [];
}

export function useMe(): User {
  const { user } = useStore(useServices().session.state);
  const fresh = useResource<User>('/api/auth/me', { staleTime: 60_000 }).data;
  if (!user) throw new Error('This component needs a signed-in user');
  return fresh ?? user;
}

/** A change on the server. It counts as done once the page shows its result. */
export function useCommand<Answer, Input = void>(
  run: (api: Api, input: Input) => Promise<Answer>,
  onSuccess?: (answer: Answer) => void,
): UseMutationResult<Answer, Error, Input> {
  const { api, queries, feed } = useServices();
  return useMutation({
    mutationFn: (input: Input) => run(api, input),
    async onSuccess(answer) {
      await Promise.all([
        queries.invalidateQueries({ queryKey: [SETTINGS] }),
        queries.invalidateQueries({ queryKey: SUMMARY }),
        feed.pollIfDown(),
      ]);
      onSuccess?.(answer);
    },
  });
}

export function mayManage(user: User, bundle: Bundle | undefined): boolean {
  return bundle !== undefined && (user.is_admin || bundle.owner_id === user.id);
}

/** Editors, the owner and admins act on all of a bundle's pictures, and may send and restore. */
export function mayEdit(user: User, bundle: Bundle | undefined): boolean {
  return mayManage(user, bundle) || (bundle?.editor_ids.includes(user.id) ?? false);
}
