import type { DomainEvent, EventTypes } from '../../domain/catalogue';
import { decodeEvent } from '../../stores/event-encoding';
import type { StoredEvent } from '../../stores/event-store';
import { DurableFollower, type FollowerDependencies } from '../log/durable-follower';

/** What must follow from an event, in streams other than its own. It is safe to run twice. */
export interface Reaction<Event extends DomainEvent> {
  /** Names its bookmark, so it never changes. */
  name: string;
  events: EventTypes<Event>;
  /** Gets those of a batch, also as they are stored, and gets them again until it has succeeded. */
  react(events: Event[], stored: StoredEvent[]): Promise<void>;
}

/** Runs each reaction from its own place in the log, so that one that fails holds up no other. */
export class Reactions {
  readonly #followers: DurableFollower[] = [];

  constructor(private readonly deps: FollowerDependencies) {}

  add<Event extends DomainEvent>(reaction: Reaction<Event>): this {
    this.#followers.push(
      new DurableFollower(
        {
          name: reaction.name,
          async take(batch) {
            const wanted = batch.filter(({ type }) => Object.hasOwn(reaction.events, type));
            if (wanted.length > 0) await reaction.react(wanted.map(decodeEvent) as Event[], wanted);
          },
        },
        this.deps,
      ),
    );
    return this;
  }

  async run(signal: AbortSignal): Promise<void> {
    await Promise.all(this.#followers.map((each) => each.run(signal)));
  }

  /** For a command's answer to show what follows from it. That happens anyway, so this waits only so long. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.#followers.map((each) => each.caughtUp()));
  }
}
