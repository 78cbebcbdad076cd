import { recipientsModel } from '../../../projections/folds/recipients';
import type { ReadModels } from '../../../projections/read-models';
import { mapPage, pageSchema, type Page } from '../../common/paging';
import { parseInput } from '../../common/schema';
import { now } from '../../common/time';
import { requireRecipient } from '../../domain/recipients/decider';
import type { RecipientView } from '../../domain/recipients/schemas';
import { recipientView } from '../../domain/recipients/view';
import type { Actor } from '../../domain/users/actor';
import { destinationsOn, healthOf, type HealthView } from '../destinations/health';

export class RecipientQueries {
  constructor(private readonly readModels: ReadModels) {}

  async list(actor: Actor, input: unknown): Promise<Page<RecipientView>> {
    const tags = actor.isAdmin ? [] : [[`user:${actor.id}`]];
    const page = await this.readModels.page(
      recipientsModel,
      { tags },
      parseInput(pageSchema, input),
    );
    return mapPage(page, recipientView);
  }

  async get(actor: Actor, id: number): Promise<RecipientView> {
    const [recipient] = await this.readModels.get(recipientsModel, [id]);
    return recipientView(requireRecipient(actor, recipient, id));
  }

  async health(actor: Actor, id: number): Promise<HealthView> {
    await this.get(actor, id);
    return healthOf(this.readModels, await destinationsOn(this.readModels, id), now());
  }
}
