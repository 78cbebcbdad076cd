import { join } from 'node:path';
import { openStreams } from '../../../src/application/log/streams';
import { Authentication } from '../../../src/application/users/authentication';
import { UserCommands } from '../../../src/application/users/commands';
import { openSqliteEventStore } from '../../../src/stores/sqlite/event-store';
import { scratchFolders } from '../../support/scratch';

const HOUR = 3_600_000;
let events;
afterAll(() => events.close());
afterEach(() => jest.useRealTimers());
const newFolder = scratchFolders();

/** Shares only the log and the key with the others, as after a restart or in another process. */
const newProcess = () => new Authentication(openStreams(events), 'k'.repeat(40));
const wholeLog = () => events.readAll(undefined, 1000);

async function logIn() {
  const browser = {
    address: '192.0.2.1',
    sessionCookie: undefined,
    setSessionCookie: (value) => (browser.sessionCookie = value),
  };
  const token = await newProcess().logIn({ username: 'admin', password: 'secret' }, browser);
  return { browser, bearer: `Bearer ${token.access_token}` };
}

function letPass(ms) {
  const now = Date.now() + ms;
  jest.useFakeTimers({
    now,
    doNotFake: ['nextTick', 'setImmediate', 'setTimeout', 'clearTimeout'],
  });
}

beforeAll(async () => {
  events = await openSqliteEventStore(join(newFolder(), 'events.db'));
  const passwords = { password: 'secret', ftpPassword: 'secret' };
  await new UserCommands(openStreams(events)).createFirstAdmin(passwords);
});

test('a login writes nothing, refreshes write once an hour, and the log holds no secret', async () => {
  const before = (await wholeLog()).length;
  const { browser } = await logIn();
  expect(await wholeLog()).toHaveLength(before);
  await Promise.all([1, 2, 3].map(() => newProcess().refresh(browser)));
  letPass(HOUR / 2);
  await newProcess().refresh(browser);
  expect(await wholeLog()).toHaveLength(before + 1);
  const [, payload, signature] = browser.sessionCookie.split('.');
  const { secret } = JSON.parse(Buffer.from(payload, 'base64url').toString());
  expect(JSON.stringify(await wholeLog())).not.toMatch(new RegExp(`${secret}|${signature}`));
});

test('a session ends after a day without use, and after 30 days in any case', async () => {
  const [{ browser: used }, { browser: idle }] = [await logIn(), await logIn()];
  for (let day = 1; day <= 31; day++) {
    letPass(23 * HOUR);
    await newProcess().refresh(used);
    if (day === 2) await expect(newProcess().refresh(idle)).rejects.toThrow('has expired');
  }
  letPass(23 * HOUR);
  await expect(newProcess().refresh(used)).rejects.toThrow('has expired');
});

test('a logout in one process ends the session and its tokens in another', async () => {
  const { browser, bearer } = await logIn();
  const other = newProcess();
  await other.actorOf(bearer);
  await newProcess().logOut({ ...browser, setSessionCookie: () => undefined });
  await expect(other.actorOf(bearer)).rejects.toThrow('revoked');
  await expect(other.refresh(browser)).rejects.toThrow('revoked');
});

test('a token does not pass for a cookie, nor a cookie for a token', async () => {
  const { browser, bearer } = await logIn();
  await expect(newProcess().actorOf(`Bearer ${browser.sessionCookie}`)).rejects.toThrow(
    'not valid',
  );
  await expect(newProcess().refresh({ sessionCookie: bearer.slice(7) })).rejects.toThrow(
    'not valid',
  );
});
