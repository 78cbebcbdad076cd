import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { startAgency } from '../../../src/cli/demo/agency-server';
import { ACCOUNT, courierBench } from '../../support/courier';
import { freePorts } from '../../support/ports';

const { folder, keep, courierTo, parcel, parcels } = courierBench();

async function agency(options = {}) {
  const root = folder();
  const server = keep(await startAgency({ folder: root, ...ACCOUNT, ...options }));
  return {
    ...server,
    root,
    list: (path = '') => readdirSync(join(root, path)).sort(),
    has: (path, { bytes }) => readFileSync(join(root, path)).equals(bytes),
  };
}

describe('delivery to a stock ftp-srv', () => {
  test.each([
    ['', '/a.jpg'],
    ['/', '/a.jpg'],
    ['/in/sport/', '/in/sport/a.jpg'],
    ['in/winter games', '/in/winter games/a.jpg'],
    ['./Zürich//2026', '/Zürich/2026/a.jpg'],
  ])('remote path "%s" is created, and does not nest on reuse', async (remotePath, expected) => {
    const server = await agency();
    const courier = courierTo(server, { remotePath });
    for (const version of [parcel('a.jpg', 3_000_000), parcel('a.jpg')]) {
      expect(await courier.send(version)).toEqual({ remotePath: expected });
      expect(server.has(expected, version)).toBe(true);
      expect(server.list(join(expected, '..'))).toEqual(['a.jpg']);
    }
  });

  test.each(['Müller Łódź.JPG', ' lead.jpg', '-dash.jpg', `${'n'.repeat(251)}.jpg`])(
    'keeps the name %s',
    async (name) => {
      const server = await agency();
      await courierTo(server).send(parcel(name));
      expect(server.list()).toEqual([name]);
    },
  );

  test('three agencies in one process each get 40 pictures sent at once', async () => {
    const pictures = parcels(40);
    const deliver = async () => {
      const server = await agency();
      const courier = courierTo(server, { remotePath: 'in', maxConnections: 4 });
      await Promise.all(pictures.map((picture) => courier.send(picture)));
      expect(server.list('in')).toHaveLength(40);
      expect(pictures.every((each) => server.has(`in/${each.remoteName}`, each))).toBe(true);
    };
    await Promise.all([deliver(), deliver(), deliver()]);
  });

  test('an outage is retryable, and delivery resumes when the port is back', async () => {
    const port = await freePorts();
    const before = await agency({ port });
    const courier = courierTo(before);
    await courier.send(parcel('a.jpg'));
    await before.close();
    await expect(courier.send(parcel('b.jpg'))).rejects.toMatchObject({
      step: 'connect',
      message: expect.stringContaining('the connection was refused'),
      retryable: true,
    });
    const after = await agency({ port });
    await courier.send(parcel('b.jpg'));
    expect(after.list()).toEqual(['b.jpg']);
  });

  test('a folder that the agency removed is made again', async () => {
    const server = await agency();
    const courier = courierTo(server, { remotePath: 'in' });
    await courier.send(parcel('a.jpg'));
    rmSync(join(server.root, 'in'), { recursive: true });
    await courier.send(parcel('b.jpg'));
    expect(server.list('in')).toEqual(['b.jpg']);
  });

  test('a wrong password fails for good, in the words of the server', async () => {
    const courier = courierTo(await agency(), { password: 'outdated' });
    await expect(courier.send(parcel('a.jpg'))).rejects.toMatchObject({
      step: 'login',
      message: 'Login failed: 530 Login incorrect',
      retryable: false,
    });
  });

  test('the destination test passes by host name and leaves no file', async () => {
    const server = await agency();
    const result = await courierTo(server, { host: 'localhost', remotePath: 'in' }).test();
    expect(result).toEqual({ success: true, message: expect.stringContaining('/in') });
    expect(server.list('in')).toEqual([]);
  });
});

describe('the agency server', () => {
  test('leaves the signals of the process alone', async () => {
    const hooks = () => ['SIGTERM', 'SIGINT', 'SIGQUIT'].map((name) => process.listenerCount(name));
    const before = hooks();
    await agency();
    expect(hooks()).toEqual(before);
  });

  test('says so when its port is taken', async () => {
    const { port } = await agency();
    await expect(agency({ port })).rejects.toMatchObject({ code: 'EADDRINUSE' });
  });
});
