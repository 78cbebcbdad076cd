import { alertReceivers } from './alert-receivers';
import { pictureStudio } from './pictures';
import { scriptedAgencies } from './scripted-agencies';

export const DOWN = { greeting: '421 Down for maintenance' };
let users = 0;

/** Call at the top of a suite. Gives a function that makes a new user, with all that they do here. */
export function photographers(server) {
  const { open, bundleFor } = scriptedAgencies();
  const { picture, tagsOf } = pictureStudio();
  const openReceiver = alertReceivers();
  async function photographer(more = {}) {
    const user = await server.addUser(`photographer${++users}`, more);
    const { api } = user;
    return {
      ...user,
      /** A bundle with a destination of its own for each agency. */
      bundle: (agencies, settings?) => bundleFor(api, agencies, settings),
      bundleOn: ({ id }, settings?) =>
        bundleFor(api, [{ settings: { recipient_id: id } }], settings),
      recipient: (agency, changes = {}) =>
        api.post('/api/recipients', { name: 'Northwire', ...agency.settings, ...changes }),
      /** Gives the job. */
      async upload(bundle, name = 'a.jpg', { caption = undefined, seed = undefined } = {}) {
        const bytes = await picture({
          ...(seed && { seed }),
          tags: caption ? { 'XMP-dc:Description': caption } : {},
        });
        await server.upload(`bundle_${bundle.id}/${name}`, bytes, user.ftp);
        return (await api.get(`/api/jobs?bundle_id=${bundle.id}&limit=1`))[0];
      },
      async channel(settings = {}, path = '/hook') {
        const receiver = await openReceiver();
        const channel = await api.post('/api/alerts', {
          type: 'webhook',
          url: receiver.url + path,
          ...settings,
        });
        return Object.assign(receiver, { channel, api: `/api/alerts/${channel.id}` });
      },
      statusOf: async (method, path, body?) => (await api.request(method, path, body)).status,
    };
  }
  return { photographer, open, picture, tagsOf, openReceiver };
}
