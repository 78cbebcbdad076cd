import { createApplication } from '../../../src/server/wiring';
import { alertReceivers } from '../../support/alert-receivers';
import { openCore } from '../../support/core';
import { scratchFolders } from '../../support/scratch';

const openReceiver = alertReceivers();
const [user, admin] = [
  { id: 2, isAdmin: false },
  { id: 1, isAdmin: true },
];
const url = 'https://hooks.example.com/x';
let core, channels;

afterAll(() => core.stop());
const folder = scratchFolders()();
beforeAll(async () => {
  core = await openCore(folder);
  channels = createApplication(core).alertChannels;
});

test.each([
  [{ type: 'webhook' }, 'url: is required'],
  [{ type: 'slack', url: 'hooks.example.com/x' }, 'url: must be a whole address'],
  [{ type: 'webhook', url: 'file:///etc/hosts' }, 'url: must be a whole address'],
  [{ type: 'ntfy', url: 'https://ntfy.example.com' }, 'url: must end with the topic'],
  [{ type: 'webhook', url: 'http://0x7f.1/' }, 'url: 127.0.0.1 is a loopback'],
  [{ type: 'webhook', url: 'http://[::1]/' }, 'url: ::1 is a loopback'],
  [{ type: 'webhook', url, secret: 'hunter2' }, 'secret: must be whsec_'],
  [{ type: 'slack', url, causes: ['picture_delivered'] }, 'causes: only a webhook'],
  [{ type: 'slack', url, causes: ['disk_low'] }, 'causes: only an admin'],
  [{ type: 'mail', to: 'a@example.com\r\nBcc: b@example.com' }, 'to: must be mail addresses'],
  [{ type: 'mail', to: 'a@example.com' }, 'IMAGEBUNDLE_SMTP_URL'],
])('%j is refused when it is saved', async (input, message) => {
  await expect(channels.create(user, input)).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringContaining(message),
  });
});

test("only an admin's channel reaches a name that leads to a private address", async () => {
  const receiver = await openReceiver();
  const input = { type: 'webhook', url: receiver.url.replace('127.0.0.1', 'localhost') };
  const testAs = async (actor) => channels.test(actor, (await channels.create(actor, input)).id);
  expect(await testAs(user)).toMatchObject({
    success: false,
    message: expect.stringContaining('only an admin may set'),
  });
  expect(receiver.posts).toEqual([]);
  expect(await testAs(admin)).toMatchObject({ success: true });
});

test('a URL and a secret are stored sealed', async () => {
  const { secret } = await channels.create(user, { type: 'webhook', url: `${url}/private-path` });
  expect(JSON.stringify(await core.stores.events.readAll(undefined, 100))).not.toMatch(
    new RegExp(`private-path|${secret.slice(0, 6)}`),
  );
});
