import { invalid, notFound } from '../../common/errors';
import { isRecord, withoutKeys } from '../../common/inputs';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireOwned } from '../../domain/bundles/access';
import { deleteBundle, updateBundle, type Bundle } from '../../domain/bundles/decider';
import {
  DEFAULT_LEGACY_CHARSET,
  type BundleEvent,
  type BundleSettings,
} from '../../domain/bundles/events';
import {
  bundleChangesSchema,
  newBundleSchema,
  type BundleView,
} from '../../domain/bundles/schemas';
import { bundleView } from '../../domain/bundles/view';
import { DEFAULT_CODE_DELIMITER } from '../../domain/captions/codes';
import { checkReview, checkRules, type RuleLimits } from '../../domain/rules/check';
import { EMPTY_RULES } from '../../domain/rules/schema';
import { requireAdmin, type Actor } from '../../domain/users/actor';
import { userWithId } from '../../domain/users/decider';
import type { Streams } from '../log/streams';
import type { Reactions } from '../reactions/reactions';

const ANSWER_ONLY_KEYS = ['id', 'upload_folder', 'created_at', 'updated_at'];

export class BundleCommands {
  constructor(
    private readonly streams: Streams,
    private readonly limits: RuleLimits,
    private readonly reactions: Reactions,
  ) {}

  async create(actor: Actor, input: unknown): Promise<BundleView> {
    const { rest, rules, rulesPath } = splitRules(input);
    const review = this.#reviewIn(rest);
    const given = parseInput(newBundleSchema, rest);
    const ownerId = given.owner_id ?? actor.id;
    if (ownerId !== actor.id) requireAdmin(actor, 'create a bundle for another user');
    await this.#checkUsersExist(given);
    const settings: BundleSettings = {
      name: given.name,
      description: given.description ?? null,
      ownerId,
      memberIds: [...new Set(given.member_ids)],
      editorIds: [...new Set(given.editor_ids)],
      legacyCharset: given.legacy_charset ?? DEFAULT_LEGACY_CHARSET,
      duplicates: given.duplicates ?? 'same_name',
      review: review ?? null,
      codeDelimiter: given.code_delimiter ?? DEFAULT_CODE_DELIMITER,
      archived: given.archived ?? false,
      rules: checkRules(rules ?? EMPTY_RULES, [], rulesPath, this.limits),
    };
    const at = now();
    const bundleId = await this.streams.ids.next('bundle', at);
    return this.#execute(bundleId, () => [{ type: 'BundleCreated', at, bundleId, settings }]);
  }

  async update(actor: Actor, id: number, input: unknown): Promise<BundleView> {
    const missing = notFound('Bundle', id);
    const { ownerId } = requireOwned(actor, await this.streams.bundles.load(id), missing);
    const { rest, rules, rulesPath } = splitRules(withoutKeys(input, ANSWER_ONLY_KEYS));
    const review = this.#reviewIn(rest);
    const given = parseInput(bundleChangesSchema, rest);
    if ((given.owner_id ?? ownerId) !== ownerId)
      requireAdmin(actor, 'give a bundle to another user');
    await this.#checkUsersExist(given);
    const wanted = {
      name: given.name,
      description: given.description,
      ownerId: given.owner_id,
      memberIds: given.member_ids && [...new Set(given.member_ids)],
      editorIds: given.editor_ids && [...new Set(given.editor_ids)],
      legacyCharset: given.legacy_charset,
      duplicates: given.duplicates,
      review,
      codeDelimiter: given.code_delimiter,
      archived: given.archived,
      rules,
    };
    return this.#execute(id, (bundle) =>
      updateBundle(requireOwned(actor, bundle, missing), wanted, now(), rulesPath, this.limits),
    );
  }

  async delete(actor: Actor, id: number): Promise<void> {
    await this.#execute(id, (state) =>
      deleteBundle(requireOwned(actor, state, notFound('Bundle', id)), now()),
    );
    await this.reactions.settle();
  }

  /** Before the schema, which would follow nesting as deep as it goes. */
  #reviewIn(input: unknown): BundleSettings['review'] | undefined {
    return isRecord(input) && input.review !== undefined
      ? checkReview(input.review, this.limits)
      : undefined;
  }

  async #execute(
    id: number,
    decide: (bundle: Bundle | undefined) => BundleEvent[],
  ): Promise<BundleView> {
    const bundle = await this.streams.bundles.execute(id, decide);
    if (!bundle) throw notFound('Bundle', id);
    return bundleView(bundle);
  }

  async #checkUsersExist(given: {
    owner_id?: number;
    member_ids?: number[];
    editor_ids?: number[];
  }): Promise<void> {
    const users = await this.streams.users.load('all');
    const named = (['member_ids', 'editor_ids'] as const).flatMap((key) =>
      (given[key] ?? []).map((id, index) => ({ id, path: `${key}[${index}]` })),
    );
    if (given.owner_id !== undefined) named.push({ id: given.owner_id, path: 'owner_id' });
    const unknown = named.filter(({ id }) => !userWithId(users, id));
    if (unknown.length > 0)
      throw invalid(
        unknown.map(({ id, path }) => ({ path, message: `user ${id} does not exist` })),
      );
  }
}

/** A rules document comes under `rules`, or bare: its own keys at the top of the body. */
function splitRules(input: unknown): { rest: unknown; rules: unknown; rulesPath: string[] } {
  if (!isRecord(input)) return { rest: input, rules: undefined, rulesPath: [] };
  const documentKeys = ['version', 'rules', 'arrival_transforms', 'destination_transforms'];
  const isBare =
    Array.isArray(input.rules) ||
    (!isRecord(input.rules) && documentKeys.some((key) => key !== 'rules' && key in input));
  if (isBare) {
    const rules = Object.fromEntries(
      Object.entries(input).filter(([key]) => documentKeys.includes(key)),
    );
    return { rest: withoutKeys(input, documentKeys), rules, rulesPath: [] };
  }
  const { rules, ...rest } = input;
  return { rest, rules: rules === null ? EMPTY_RULES : rules, rulesPath: ['rules'] };
}
