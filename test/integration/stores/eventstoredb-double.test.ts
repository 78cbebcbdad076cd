import { EventStoreDBClient, jsonEvent, streamNameFilter } from '@eventstore/db-client';
import { MAX_APPEND_BYTES } from '../../../src/stores/event-store';
import { startEventStore } from '../../support/eventstore';

// What the double assumes of a server, through the bare client: a real one must pass too.
let server, client, prefix;
beforeEach(async () => {
  server = await startEventStore();
  client = EventStoreDBClient.connectionString(server.url.replace(/[?&]streamPrefix=.*/, ''));
  prefix = `probe-${crypto.randomUUID()}`;
});
afterEach(async () => {
  await client.dispose();
  await server.stop();
});

const event = (data = {}) => jsonEvent({ type: 'Noted', data });
async function all(read) {
  const events = [];
  for await (const { event } of read) events.push(event);
  return events;
}

describe.each(['BatchAppend', 'Append'])('%s', (method) => {
  beforeEach(() => {
    if (method === 'Append') client.supports = async () => false;
  });
  const append = (expectedRevision, events) =>
    client.appendToStream(prefix, events, { expectedRevision });

  test('judges a repeat by its ids at an old revision, and not at the current one', async () => {
    const [a, b] = [event(), event()];
    await expect(append(0n, [a])).rejects.toMatchObject({ actualVersion: 'no_stream' });
    await append('no_stream', [a, b]);
    await append('no_stream', [a]);
    await append(0n, [b]);
    await expect(append('no_stream', [a, event()])).rejects.toMatchObject({
      type: 'wrong-expected-version',
    });
    await expect(append(0n, [a])).rejects.toMatchObject({ actualVersion: 1n });
    await append(1n, [a]);
    expect((await all(client.readStream(prefix))).map(({ id }) => id)).toEqual([a.id, b.id, a.id]);
  });

  test('refuses more than 1 MiB, and leaves the stream missing', async () => {
    await expect(
      append('no_stream', [event({ text: 'x'.repeat(MAX_APPEND_BYTES) })]),
    ).rejects.toMatchObject({ maxAppendSize: MAX_APPEND_BYTES });
    await expect(all(client.readStream(prefix))).rejects.toMatchObject({
      type: 'stream-not-found',
    });
  });
});

test('$all has gaps and system events; a read includes its start, a subscription not', async () => {
  await client.appendToStream(prefix, [event(), event()]);
  const [first, second] = await all(client.readStream(prefix));
  expect(second.position.commit - first.position.commit).toBeGreaterThan(1n);
  expect((await all(client.readAll({ maxCount: 1 })))[0].streamId).toMatch(/^\$/);
  const fromPosition = first.position;
  expect(await all(client.readAll({ fromPosition, maxCount: 1 }))).toEqual([first]);
  const filter = streamNameFilter({ prefixes: [prefix] });
  const subscription = client.subscribeToAll({ fromPosition, filter });
  expect((await subscription[Symbol.asyncIterator]().next()).value.event).toEqual(second);
});

test('a read from inside an event has no error of its own', async () => {
  await client.appendToStream(prefix, [event(), event()]);
  const [{ position }] = await all(client.readStream(prefix));
  const fromPosition = { commit: position.commit + 1n, prepare: position.prepare + 1n };
  await expect(all(client.readAll({ fromPosition }))).rejects.toThrow(
    'Unexpected ReadAllResult: InvalidPosition',
  );
});
