import DataLoader from 'dataloader';
import type { Application } from '../src/application/application';
import type { Visitor } from '../src/application/users/authentication';
import { AppError } from '../src/common/errors';
import type { BundleView } from '../src/domain/bundles/schemas';
import type { Actor } from '../src/domain/users/actor';

type Read<Id, Value> = (ids: readonly Id[]) => Promise<Map<Id, Value>>;

/** What the resolvers of one operation share. Apollo copies it, which `#private` fields would not survive. */
export class Context {
  private signedIn: Actor | undefined;
  private readonly loaders = new Map<string, DataLoader<unknown, unknown>>();

  constructor(
    readonly app: Application,
    private readonly authorization: string | undefined,
    private readonly overHttp?: Visitor,
  ) {}

  get visitor(): Visitor {
    if (!this.overHttp)
      throw new AppError('malformed', 'A WebSocket cannot set cookies: send this by POST');
    return this.overHttp;
  }

  get origin(): string | undefined {
    return this.overHttp?.origin;
  }

  get actor(): Actor {
    if (!this.signedIn)
      throw new Error('Only login, refresh and logout may run before the token is checked');
    return this.signedIn;
  }

  /** Checks the token as of now. A subscription does so again for each update. */
  async authenticate(): Promise<Actor> {
    this.signedIn = await this.app.authentication.actorOf(this.authorization);
    return this.signedIn;
  }

  bundle(id: number): Promise<BundleView | undefined> {
    return this.load('bundle', id, (ids) => this.app.queries.bundles.getMany(this.actor, ids));
  }

  /**
   * One `read` serves all rows that ask under the same `batch` name. Nothing is cached, as a later
   * mutation or update must not see an earlier one's data.
   */
  load<Id, Value>(batch: string, id: Id, read: Read<Id, Value>): Promise<Value | undefined> {
    let loader = this.loaders.get(batch);
    if (!loader) {
      loader = new DataLoader(
        async (keys: readonly unknown[]) => {
          const ids = keys as readonly Id[];
          const found = await read([...new Set(ids)]);
          return ids.map((each) => found.get(each));
        },
        { cache: false },
      );
      this.loaders.set(batch, loader);
    }
    return loader.load(id) as Promise<Value | undefined>;
  }
}
