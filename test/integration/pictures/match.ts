import { pictureStudio } from '../../support/pictures';
import { scriptedAgencies, statusesOf } from '../../support/scripted-agencies';
import { waitFor } from '../../support/wait';
import { server } from './server';

export const DOWN = { greeting: '421 Down for maintenance' };
export const ROSTER = 'h10\tZoë Müller\tforward\nh7\tFemke Kok\na9\tAnn One\na9\tAnn Two\n';
export const REFUSING = { password: 'changed' };

/** Call at the top of a suite. Gives a function that opens a bundle with an agency for each of `quirks`. */
export function matches() {
  const { open, bundleFor } = scriptedAgencies();
  const { picture, tagsOf } = pictureStudio();
  return async function openMatch(quirks, settings = {}) {
    const agencies = [];
    for (const each of quirks) agencies.push(await open(each));
    const bundle = await bundleFor(server.admin, agencies, settings);
    const job = (id) => server.admin.get(`/api/jobs/${id}`);
    return {
      ...bundle,
      agencies,
      job,
      /** Gives the job's id. The same `caption`, `seed` and `tags` make the same bytes. */
      async upload(caption, { name = 'a.jpg', seed = 1, tags = {}, login = undefined } = {}) {
        const bytes = await picture({
          seed,
          tags: { ...(caption && { 'XMP-dc:Description': caption }), ...tags },
        });
        expect((await server.upload(`${bundle.folder}/${name}`, bytes, login)).code).toBe(226);
        return (await server.admin.get(`/api/jobs?bundle_id=${bundle.id}&limit=1`))[0].id;
      },
      edit: (id, fields, more = {}, api = server.admin) =>
        api.request('POST', `/api/jobs/${id}/edit`, { fields, ...more }),
      /** Gives the new job's id. */
      edited: async (id, fields, more = {}) =>
        (await server.admin.post(`/api/jobs/${id}/edit`, { fields, ...more })).id,
      saveCodes: (text, name = 'roster.txt', api = server.admin) =>
        api.request('PUT', `/api/bundles/${bundle.id}/codes/${name}`, Buffer.from(text), {
          'content-type': 'text/plain',
        }),
      /** Every tag of the last file that an agency got. */
      lastTagsAt: (index) => tagsOf(agencies[index].arrivals.at(-1).bytes),
      act: (id, action, body = {}, api = server.admin) =>
        api.request('POST', `/api/jobs/${id}/${action}`, body),
      until: (id, ...statuses) =>
        waitFor(async () => {
          expect(statusesOf(await job(id))).toEqual(statuses);
          return job(id);
        }, `statuses ${statuses}`),
      settled: async (id) => statusesOf(await server.admin.settledJob(id)),
      /** The captions that each agency has received, in order. */
      received: () =>
        Promise.all(
          agencies.map(({ arrivals }) =>
            Promise.all(
              arrivals.map(async ({ bytes }) => (await tagsOf(bytes))['XMP-dc:Description']),
            ),
          ),
        ),
      /** Puts an agency right, and retries it. */
      mend(index) {
        Object.assign(agencies[index].quirks, { greeting: undefined, password: 'right' });
        return server.admin.post(`${bundle.urls[index]}/retry`);
      },
    };
  };
}

export const person = (name) => ({ tags: { 'XMP-iptcExt:PersonInImage': name } });

/** Agency `index` gets the pictures of one person, and `others` get all. */
export const onlyFor = (match, name, index, others = []) =>
  server.admin.put(`/api/bundles/${match.id}`, {
    version: 1,
    rules: [
      { type: 'distribute_all', destination_ids: others.map((each) => match.ids[each]) },
      {
        type: 'filtered_distribute',
        filters: [
          {
            field: 'persons_shown',
            operator: 'equals',
            value: name,
            destination_ids: [match.ids[index]],
          },
        ],
      },
    ],
  });
