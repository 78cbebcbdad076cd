import {
  MongoClient,
  MongoError,
  type Db,
  type MongoClientOptions,
  type WriteConcernSettings,
} from 'mongodb';
import type { Logger } from 'pino';
import { AppError, messageOf, StartupError, systemCodeOf } from '../../common/errors';

const DEFAULT_DATABASE = 'imagebundle';

/** Each holds unless the URL gives that option. */
const DEFAULTS: MongoClientOptions = {
  appName: 'imagebundle',
  // A heartbeat that goes unanswered also ends the calls in flight. So a server that hangs is
  // noticed in about 3 s, while a long query on a healthy one may take its time.
  serverSelectionTimeoutMS: 2500,
  connectTimeoutMS: 2500,
  heartbeatFrequencyMS: 1000,
  // A retry would double the wait, and our callers have their own.
  retryReads: false,
  retryWrites: false,
};
/** Otherwise a restart between a batch and its checkpoint could keep only the checkpoint. */
const WRITE_CONCERN: WriteConcernSettings = { w: 'majority', journal: true };

export interface Connection {
  /** Connects if need be, and turns the driver's failures into `unavailable`. */
  use<Result>(work: (database: Db) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export function openConnection(url: string, log: Logger): Connection {
  const { client, database } = clientFor(url);
  let connecting: Promise<unknown> | undefined;
  let isFailing = false;
  let isClosed = false;

  // Once it has connected, the driver reconnects by itself; until then it does not.
  function connected(): Promise<unknown> {
    connecting ??= client.connect().catch((error: unknown) => {
      connecting = undefined;
      throw error;
    });
    return connecting;
  }

  return {
    async use(work) {
      if (isClosed) throw new AppError('unavailable', 'The connection to MongoDB is closed.');
      try {
        await connected();
        const result = await work(database);
        if (isFailing) log.info('MongoDB is available again');
        isFailing = false;
        return result;
      } catch (cause) {
        // A failed mongodb+srv lookup is a plain system error.
        if (!(cause instanceof MongoError) && !systemCodeOf(cause)) throw cause;
        if (!isFailing) log.warn(`MongoDB is unavailable: ${messageOf(cause)}`);
        isFailing = true;
        const message = 'The read model store (MongoDB) is unavailable. Try again shortly.';
        throw new AppError('unavailable', message, { cause });
      }
    },
    async close() {
      isClosed = true;
      await connecting?.catch(() => undefined);
      await client.close();
    },
  };
}

/** Makes no connection. */
export function clientFor(url: string): { client: MongoClient; database: Db } {
  try {
    const client = new MongoClient(url, optionsBeside(url));
    const namesDatabase = /^[^/]+\/\/[^/?]+\/[^?]/.test(url);
    return { client, database: client.db(namesDatabase ? undefined : DEFAULT_DATABASE) };
  } catch (error) {
    // The driver may quote any part of the URL, and a malformed one has no telling where its password is.
    const reason = url.includes('@')
      ? 'percent-encode any of : / ? # [ ] @ % in the password'
      : messageOf(error).replace(url, 'it');
    throw new StartupError(
      `IMAGEBUNDLE_MONGODB_URL is not a valid URL of the form mongodb://USER:PASSWORD@HOST:27017/DATABASE (${reason})`,
    );
  }
}

/** The driver lets our options beat the URL's, so those that it gives are left out. */
function optionsBeside(url: string): MongoClientOptions {
  const query = new URLSearchParams(/\?(.*)$/s.exec(url)?.[1]);
  const given = new Map([...query].map(([name, value]) => [name.toLowerCase(), value]));
  if (given.has('j')) given.set('journal', '');
  const notGiven = (options: object): object =>
    Object.fromEntries(Object.entries(options).filter(([name]) => !given.has(name.toLowerCase())));
  // A projector must learn of a write that failed, and read what it wrote.
  const acknowledged = given.get('w') === '0' ? { w: 1 } : {};
  return {
    ...notGiven(DEFAULTS),
    writeConcern: { ...notGiven(WRITE_CONCERN), ...acknowledged },
    readPreference: 'primary',
  };
}
