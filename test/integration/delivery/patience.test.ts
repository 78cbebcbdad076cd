import { setTimeout as pause } from 'node:timers/promises';
import { courierBench } from '../../support/courier';
import { answering, refusing, uploadGate } from '../../support/scripted-ftp';
import { waitFor } from '../../support/wait';

const { scripted, parcel } = courierBench();
const once = (verb) => {
  let times = 1;
  return (each) => each === verb && times-- > 0;
};
const outcome = (sending) => sending.catch(({ fault }) => fault);

describe('a slow server is given longer than a silent one', () => {
  const timing = { stallMs: 2000 };

  test('to confirm a file', async () => {
    const quirks = { takesFiles: true, beforeStoredReply: () => pause(3000) };
    const { server, courier } = await scripted(quirks, { tempName: false }, timing);
    await courier.send(parcel('a.jpg'));
    expect([server.taken.length, server.connections.made]).toEqual([1, 1]);
  });

  test('to read on', async () => {
    const { server, courier } = await scripted({ midUpload: () => pause(5000) }, {}, timing);
    await courier.send(parcel('a.jpg', 30_000_000));
    expect(server.count('STOR')).toBe(1);
  });
});

test("a folder's first picture holds up no other once it has stalled", async () => {
  const gate = uploadGate();
  const { server, courier } = await scripted(gate, {}, { firstPictureMs: 100 });
  const stalled = courier.send(parcel('a.jpg'));
  await waitFor(() => gate.held.length === 1);
  server.quirks.midUpload = undefined;
  await courier.send(parcel('b.jpg'));
  gate.release();
  await stalled;
  expect(server.names()).toEqual(['/a.jpg', '/b.jpg']);
});

test.each([true, false])(
  'a correction never shares a file with a transfer that was given up (tempName %s)',
  async (tempName) => {
    const gate = uploadGate();
    const { server, courier } = await scripted(gate, { tempName });
    const stop = new AbortController();
    const stalled = courier.send(parcel('a.jpg'), {}, stop.signal).catch(() => undefined);
    const [path] = await waitFor(() => gate.held.length === 1 && gate.held);
    stop.abort();
    await stalled;
    server.quirks.midUpload = undefined;
    server.commands.length = 0;
    await courier.send(parcel('a.jpg'));
    const [first, second] = server.commands.filter((line) => /^(DELE|STOR)/.test(line));
    expect([first, server.names()]).toEqual([`DELE ${path.slice(1)}`, ['/a.jpg']]);
    expect(second === `STOR ${path.slice(1)}`).toBe(!tempName);
  },
);

describe('a confirmation that is lost', () => {
  test('leaves it open whether a drop box has the picture', async () => {
    const quirks = { takesFiles: true, hangsUpAfter: once('STOR') };
    const { server, courier } = await scripted(quirks, { tempName: false });
    expect(await outcome(courier.send(parcel('a.jpg')))).toBe('unconfirmed');
    expect(server.taken).toHaveLength(1);
  });

  test('counts as a copy under a temporary name too, unless the server has gone', async () => {
    const { server, courier } = await scripted({ answer: answering({ SIZE: '502 No' }) });
    await courier.send(parcel('a.jpg'));
    server.quirks.hangsUpAfter = once('STOR');
    expect(await outcome(courier.send(parcel('b.jpg')))).toBe('unconfirmed');
    Object.assign(server.quirks, { hangsUpAfter: once('STOR'), greeting: '421 Maintenance' });
    expect(await outcome(courier.send(parcel('c.jpg')))).toBe('picture');
  });

  test('is waited out while the file is still growing', async () => {
    const sizes = [5000, 10_000, 20_000];
    const answer = (verb) => (verb === 'SIZE' ? `213 ${sizes.shift()}` : undefined);
    const { server, courier } = await scripted({ answer, hangsUpAfter: once('STOR') });
    await courier.send(parcel('a.jpg'));
    expect([server.names(), server.count('STOR')]).toEqual([['/a.jpg'], 1]);
  });

  test("of a correction's rename is not made good by the old file's size", async () => {
    const { server, courier } = await scripted();
    await courier.send(parcel('a.jpg'));
    server.quirks.answer = (verb) => {
      if (verb !== 'RNTO') return undefined;
      server.files.delete(server.names().find((name) => name.endsWith('.part')));
      server.hangUp();
      return null;
    };
    expect(await outcome(courier.send({ ...parcel('a.jpg'), replaces: true }))).toBe('unconfirmed');
  });

  test.each(['RNFR', 'RNTO'])('of %s costs no second upload', async (verb) => {
    const { server, courier } = await scripted({ hangsUpAfter: once(verb) });
    const picture = parcel('a.jpg');
    await courier.send(picture).catch(() => courier.send(picture));
    expect([server.names(), server.count('STOR')]).toEqual([['/a.jpg'], 1]);
  });
});

describe('a transfer that is closed early on the way, and confirmed', () => {
  test.each([
    [true, Infinity],
    [true, 0],
    [false, Infinity],
  ])('is not left in place (tempName %s, distant from %d ms)', async (tempName, distantMs) => {
    const { server, courier, has } = await scripted(
      { keepsBytes: () => 900 },
      { tempName },
      { distantMs },
    );
    const picture = parcel('a.jpg');
    await expect(courier.send(picture)).rejects.toMatchObject({
      message: 'Transfer failed: only 900 of 20000 bytes reached the server',
      fault: 'picture',
    });
    expect(server.names()).not.toContain('/a.jpg');
    server.quirks.keepsBytes = undefined;
    await courier.send(picture);
    expect([server.names(), has('/a.jpg', picture)]).toEqual([['/a.jpg'], true]);
  });

  test('is found although SIZE is refused for a moment', async () => {
    const { server, courier } = await scripted();
    await courier.send(parcel('a.jpg'));
    Object.assign(server.quirks, {
      keepsBytes: () => 900,
      answer: refusing(/^SIZE/, '450 Busy', 2),
    });
    await expect(courier.send(parcel('b.jpg'))).rejects.toThrow('only 900');
  });

  test('is ruled out by a second upload if SIZE stops working, once', async () => {
    const { server, courier, has } = await scripted();
    await courier.send(parcel('a.jpg'));
    Object.assign(server.quirks, {
      keepsBytes: () => 900,
      answer: answering({ SIZE: '450 Busy' }),
    });
    const picture = parcel('b.jpg');
    expect(await outcome(courier.send(picture))).toBe('picture');
    server.quirks.keepsBytes = undefined;
    await courier.send(picture);
    await courier.send(parcel('c.jpg'));
    expect([has('/b.jpg', picture), server.count('STOR')]).toEqual([true, 4]);
  });

  test('is never renamed, however often it happens', async () => {
    const { server, courier } = await scripted({ keepsBytes: () => 900 });
    for (let tries = 0; tries < 5; tries++) await outcome(courier.send(parcel('a.jpg')));
    expect([server.count('STOR'), server.count('RNTO')]).toEqual([5, 0]);
  });

  test.each([
    ['the same part under the real name', false, 900, ['picture', 'lasting']],
    ['nothing, on a server whose sizes are right', true, 0, ['picture', 'picture']],
  ])('is not believed for coming twice: %s', async (_, tempName, kept, faults) => {
    const { server, courier } = await scripted({}, { tempName });
    await courier.send(parcel('a.jpg'));
    server.quirks.keepsBytes = () => kept;
    const picture = parcel('b.jpg');
    expect([await outcome(courier.send(picture)), await outcome(courier.send(picture))]).toEqual(
      faults,
    );
    expect(server.names()).not.toContain('/b.jpg');
  });

  test('is not what a server that gives every size as 0 is taken for', async () => {
    const { server, courier } = await scripted({ answer: answering({ SIZE: '213 0' }) });
    const picture = parcel('a.jpg');
    await courier.send(picture).catch(() => courier.send(picture));
    await courier.send(parcel('b.jpg'));
    expect([server.names(), server.count('STOR')]).toEqual([['/a.jpg', '/b.jpg'], 3]);
  });
});
