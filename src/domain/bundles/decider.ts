import { changesTo, isEmpty } from '../../common/changes';
import { notFound } from '../../common/errors';
import type { CodeFileEntry } from '../captions/events';
import { evolveDestination, type Destination } from '../destinations/decider';
import { checkRules, withoutDestination, type RuleLimits } from '../rules/check';
import type { BundleEvent, BundleSettings } from './events';

export interface Bundle extends BundleSettings {
  id: number;
  createdAt: string;
  updatedAt: string;
  /** A deleted bundle is remembered, as its owner and members can still read its jobs. */
  deleted: boolean;
  destinations: readonly Destination[];
  /** In the order in which they were saved. */
  codeFiles: readonly CodeFileEntry[];
}

export function evolveBundle(bundle: Bundle | undefined, event: BundleEvent): Bundle | undefined {
  if (event.type === 'BundleCreated') {
    const { settings, bundleId, at } = event;
    return {
      ...settings,
      id: bundleId,
      createdAt: at,
      updatedAt: at,
      deleted: false,
      destinations: [],
      codeFiles: [],
    };
  }
  if (!bundle) return undefined;
  switch (event.type) {
    case 'BundleUpdated':
      return { ...bundle, ...event.changes, updatedAt: event.at };
    case 'BundleDeleted':
      return { ...bundle, deleted: true };
    case 'CodeFileSaved':
    case 'CodeFileDeleted': {
      const saved = event.type === 'CodeFileSaved' ? [{ ...event.file, savedAt: event.at }] : [];
      const name = event.type === 'CodeFileSaved' ? event.file.name : event.name;
      return {
        ...bundle,
        codeFiles: [...bundle.codeFiles.filter((each) => each.name !== name), ...saved],
      };
    }
    default: {
      const others = bundle.destinations.filter(({ id }) => id !== event.destinationId);
      const destination = evolveDestination(destinationOf(bundle, event.destinationId), event);
      return { ...bundle, destinations: destination ? [...others, destination] : others };
    }
  }
}

export function destinationOf(
  bundle: Bundle | undefined,
  destinationId: number,
): Destination | undefined {
  return bundle?.destinations.find(({ id }) => id === destinationId);
}

export function requireDestination(bundle: Bundle | undefined, id: number): Destination {
  const destination = destinationOf(bundle, id);
  if (!destination) throw notFound('Destination', id);
  return destination;
}

/** Ends the wait for a server that is down: its pictures are tried at once. */
export function wakeDestinations(
  bundle: Bundle | undefined,
  destinationIds: number[],
  at: string,
): BundleEvent[] {
  return destinationIds
    .flatMap((id) => destinationOf(bundle, id) ?? [])
    .map(({ id, bundleId }) => ({ type: 'DestinationWoken', at, bundleId, destinationId: id }));
}

export type BundleChanges = Partial<Omit<BundleSettings, 'rules'>> & { rules?: unknown };

/** `rulesPath` is where the rules stood in the request, for naming a bad value. */
export function updateBundle(
  bundle: Bundle,
  wanted: BundleChanges,
  at: string,
  rulesPath = ['rules'],
  limits?: RuleLimits,
): BundleEvent[] {
  const destinationIds = bundle.destinations.map(({ id }) => id);
  const rules =
    wanted.rules === undefined
      ? undefined
      : checkRules(wanted.rules, destinationIds, rulesPath, limits);
  return changeSettings(bundle, { ...wanted, rules }, at);
}

export function deleteDestination(
  bundle: Bundle,
  destinationId: number,
  at: string,
): BundleEvent[] {
  return [
    ...changeSettings(bundle, { rules: withoutDestination(bundle.rules, destinationId) }, at),
    { type: 'DestinationDeleted', at, bundleId: bundle.id, destinationId },
  ];
}

export function deleteBundle({ id: bundleId, destinations }: Bundle, at: string): BundleEvent[] {
  return [
    ...destinations.map(({ id }) => ({
      type: 'DestinationDeleted' as const,
      at,
      bundleId,
      destinationId: id,
    })),
    { type: 'BundleDeleted', at, bundleId },
  ];
}

export function handOver(
  bundle: Bundle,
  leaverId: number,
  heirId: number,
  at: string,
): BundleEvent[] {
  const ownerId = bundle.ownerId === leaverId ? heirId : bundle.ownerId;
  const staying = (ids: number[]) => ids.filter((id) => id !== leaverId);
  const people = {
    ownerId,
    memberIds: staying(bundle.memberIds),
    editorIds: staying(bundle.editorIds),
  };
  return changeSettings(bundle, people, at);
}

function changeSettings(
  bundle: Bundle,
  wanted: Partial<BundleSettings>,
  at: string,
): BundleEvent[] {
  const changes = changesTo<BundleSettings>(bundle, wanted);
  return isEmpty(changes) ? [] : [{ type: 'BundleUpdated', at, bundleId: bundle.id, changes }];
}

/** Those that its rules name, beginning with the ones that get every picture. */
export function likelyDestinations({ rules: { rules }, destinations }: Bundle): Destination[] {
  const ids = new Set([
    ...rules.flatMap((rule) => (rule.type === 'distribute_all' ? rule.destination_ids : [])),
    ...rules.flatMap((rule) =>
      rule.type === 'distribute_all' ? [] : rule.filters.flatMap((each) => each.destination_ids),
    ),
  ]);
  const byId = new Map(destinations.map((each) => [each.id, each]));
  return [...ids].flatMap((id) => byId.get(id) ?? []);
}
