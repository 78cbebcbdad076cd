import type { Api } from '../api/client';
import type { Bundle } from '../api/types';

/** The bundles in which a user has each role, by the bundle's key for that role. */
export type Memberships = Record<'member_ids' | 'editor_ids', number[]>;

const ROLES = ['member_ids', 'editor_ids'] as const;

export const NO_MEMBERSHIPS: Memberships = { member_ids: [], editor_ids: [] };

export function membershipsOf(userId: number, bundles: Bundle[]): Memberships {
  const having = (role: keyof Memberships): number[] =>
    bundles.filter((bundle) => bundle[role].includes(userId)).map(({ id }) => id);
  return { member_ids: having('member_ids'), editor_ids: having('editor_ids') };
}

export function bundlesOf(userId: number, bundles: Bundle[]): Bundle[] {
  return bundles.filter(
    (bundle) => bundle.owner_id === userId || ROLES.some((role) => bundle[role].includes(userId)),
  );
}

/** Tries every bundle that changes, and then throws if any failed. */
export async function saveMemberships(
  api: Api,
  userId: number,
  bundles: Bundle[],
  wanted: Memberships,
): Promise<void> {
  const failures: string[] = [];
  for (const { id, name, ...shown } of bundles) {
    const roles = ROLES.filter(
      (role) => wanted[role].includes(id) !== shown[role].includes(userId),
    );
    if (roles.length === 0) continue;
    try {
      // Read again, so as not to drop someone who was added since the page loaded.
      const bundle = await api.get<Bundle>(`/api/bundles/${id}`);
      const lists = roles.map((role) => {
        const others = bundle[role].filter((each) => each !== userId);
        return [role, wanted[role].includes(id) ? [...others, userId] : others] as const;
      });
      await api.put(`/api/bundles/${id}`, Object.fromEntries(lists));
    } catch (error) {
      failures.push(`${name} could not be changed: ${(error as Error).message}`);
    }
  }
  if (failures.length > 0) throw new Error(failures.join(' '));
}
