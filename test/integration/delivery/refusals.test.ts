import { plainerNames } from '../../../src/domain/destinations/remote-names';
import { courierBench } from '../../support/courier';
import { answering, IN_USE, refusing } from '../../support/scripted-ftp';

const { scripted, parcel } = courierBench();
const again = (picture, isLast = false) => ({ ...picture, retry: { isLast } });
const withOtherNames = (name) => ({
  ...parcel(name),
  otherNames: plainerNames(name).map((each) => async () => each),
});

describe('a file that is locked for a moment', () => {
  test.each([IN_USE, '450 File busy', '451 Try again'])(
    'is renamed later, and sent once (%s)',
    async (reply) => {
      const { server, courier } = await scripted({ answer: refusing(/^(RNTO|DELE)/, reply) });
      const pictures = [parcel('a.jpg'), parcel('b.jpg'), parcel('c.jpg'), parcel('d.jpg')];
      for (const each of pictures) await expect(courier.send(each)).rejects.toThrow(reply);
      server.quirks.answer = undefined;
      for (const each of pictures) await courier.send(again(each));
      expect(server.names()).toEqual(pictures.map(({ remoteName }) => `/${remoteName}`));
      expect([server.count('STOR'), courier.logged]).toEqual([4, []]);
    },
  );

  test('is renamed later also by a server that refuses SIZE', async () => {
    const locked = refusing(/^(RNTO|DELE)/, '450 Not now', 2);
    const answer = (verb, name) => (verb === 'SIZE' ? '502 No' : locked(verb, name));
    const { server, courier } = await scripted({ answer });
    const picture = parcel('a.jpg');
    await expect(courier.send(picture)).rejects.toThrow('450');
    await expect(courier.send(again(picture))).rejects.toThrow('450');
    await courier.send(again(picture));
    expect([server.names(), server.count('STOR')]).toEqual([['/a.jpg'], 1]);
  });

  test('is sent again if the server has cleared it away meanwhile', async () => {
    const { server, courier } = await scripted({ answer: refusing(/^RNTO/, IN_USE, 1) });
    const picture = parcel('a.jpg');
    await expect(courier.send(picture)).rejects.toThrow('550');
    server.files.clear();
    await courier.send(again(picture));
    expect([server.names(), courier.logged]).toEqual([['/a.jpg'], []]);
  });

  test('is renamed later also where the server gives no reason', async () => {
    const { server, courier } = await scripted({
      answer: refusing(/^RNTO/, '550 Access is denied', 2),
    });
    await courier.send(parcel('a.jpg'));
    expect([server.names(), server.count('STOR'), courier.logged]).toEqual([['/a.jpg'], 1, []]);
  });

  test('is sent again if another version has been stored meanwhile', async () => {
    const { server, courier, has } = await scripted({ answer: refusing(/^RNTO/, IN_USE, 2) });
    const [first, second] = [parcel('a.jpg'), parcel('a.jpg')];
    for (const each of [first, second]) await expect(courier.send(each)).rejects.toThrow('550');
    await courier.send(again(first));
    expect([has('/a.jpg', first), server.count('STOR')]).toEqual([true, 3]);
  });

  test('goes under its real name at the last try, which changes nothing for the others', async () => {
    const { server, courier } = await scripted({ answer: refusing(/^RNTO a/, IN_USE) });
    const picture = parcel('a.jpg');
    await expect(courier.send(picture)).rejects.toMatchObject({ fault: 'refusal' });
    await courier.send(parcel('b.jpg'));
    await courier.send(again(picture, true));
    await courier.send(parcel('c.jpg'));
    expect(server.names()).toEqual(['/a.jpg', '/b.jpg', '/c.jpg']);
    expect(server.commands).toContain('RNTO c.jpg');
  });
});

describe('a name that the server refuses', () => {
  test.each([
    ['Final 2:1.jpg', /:/, '550 The parameter is incorrect.', 'Final 2_1.jpg'],
    ['Müller 2:1.jpg', /:/, '553 Bad name', 'Müller 2_1.jpg'],
    ['Łódź 1.jpg', /[^ -~]/, '451 No mapping for the Unicode character exists', '__d_ 1.jpg'],
    ["Kok's day.jpg", /'/, '550 Forbidden filename', 'Kok_s_day.jpg'],
  ])('%s is sent with _ for no more characters than it takes', async (name, bad, reply, plain) => {
    for (const tempName of [true, false]) {
      const answer = (_verb, argument) => (bad.test(argument) ? reply : undefined);
      const { server, courier } = await scripted({ answer }, { tempName });
      expect(await courier.send(withOtherNames(name))).toEqual({ remotePath: `/${plain}` });
      expect([server.names(), courier.logged]).toEqual([[`/${plain}`], []]);
    }
  });

  test.each([IN_USE, '451 Try again', '552 Quota exceeded', '550 Access is denied'])(
    'is not changed for "%s"',
    async (reply) => {
      const { server, courier } = await scripted(
        { answer: refusing(/^STOR a b/, reply) },
        { tempName: false },
      );
      await expect(courier.send(withOtherNames('a b.jpg'))).rejects.toThrow(reply);
      expect(server.names()).toEqual([]);
    },
  );
});

test('a name that is refused without a reason is changed only at the last try', async () => {
  const { server, courier } = await scripted({
    answer: refusing(/^(STOR|RNTO) .*ü/, '550 Permission denied.'),
  });
  const picture = withOtherNames('Müller.jpg');
  await expect(courier.send(picture)).rejects.toMatchObject({ fault: 'refusal' });
  await courier.send(again(picture, true));
  expect(server.names()).toEqual(['/M_ller.jpg']);
});

test('a refusal after the whole file is not taken for a stale connection', async () => {
  const { server, courier } = await scripted({ takesFiles: true }, { tempName: false });
  await courier.send(parcel('a.jpg'));
  server.quirks.storedReply = '550 Rejected';
  await expect(courier.send(parcel('b.jpg'))).rejects.toThrow('550');
  expect(server.count('STOR')).toBe(2);
});

test.each([
  ['picture', { answer: answering({ STOR: '451 Local error' }) }],
  ['picture', { answer: answering({ STOR: '425 No data connection' }) }],
  ['picture', { answer: answering({ STOR: '421 Closing' }) }],
  ['refusal', { answer: answering({ STOR: '550 Denied' }) }],
  ['refusal', { answer: answering({ CWD: '550 Denied' }) }],
  ['refusal', { greeting: '500 OOPS: cannot fork' }],
  ['server', { greeting: '421 Maintenance' }],
  ['server', { answer: answering({ CWD: '451 Storage offline' }) }],
  ['server', { deadPorts: ['EPSV', 'PASV'] }],
  ['lasting', { password: 'another' }],
  ['lasting', { answer: answering({ PASS: '430 Invalid username or password' }) }],
])('case %# is a fault of the kind "%s"', async (fault, quirks) => {
  const { courier } = await scripted(quirks, { remotePath: 'in' });
  await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({ fault });
});

test.each([
  [/refuses passive mode.*\(502 No\)$/, { answer: answering({ EPSV: '502 No', PASV: '502 No' }) }],
  [
    /PASV reply names another machine, 127\.0\.0\.9.*ECONNREFUSED/,
    { answer: answering({ EPSV: '502 No' }), pasvAddress: '127,0,0,9', deadPorts: ['PASV'] },
  ],
])('a delivery and a test name the cause: %s', async (cause, quirks) => {
  const { courier } = await scripted(quirks);
  await expect(courier.send(parcel('a.jpg'))).rejects.toThrow(cause);
  expect(await courier.test()).toEqual({ success: false, message: expect.stringMatching(cause) });
});
