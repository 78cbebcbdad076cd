import { parse } from 'csv-parse/sync';
import { graphqlOf } from '../../support/graphql';
import { waitFor } from '../../support/wait';
import { photographers } from '../../support/photographers';
import { server } from './server';

const { photographer, open } = photographers(server);

async function sent(user, bundle, ...upload) {
  return user.api.settledJob((await user.upload(bundle, ...upload)).id);
}

test('a picture is one row, from its first arrival, however often it was sent', async () => {
  const [ann, agency] = [await photographer(), await open()];
  const recipient = await ann.recipient(agency);
  const bundle = await ann.bundleOn(recipient);
  const first = await sent(ann, bundle, 'a.jpg', { seed: 1, caption: 'Wrong name' });
  const second = await sent(ann, bundle, 'a.jpg', { seed: 1, caption: 'Right name' });
  await ann.api.post(`/api/jobs/${second.id}/retry`, { resend: bundle.ids });
  await waitFor(() => agency.arrivals.length === 3);
  await ann.api.settledJob(second.id);
  await ann.api.post(`/api/jobs/${second.id}/withdraw`);

  const row = {
    job_id: second.id,
    picture_id: first.picture_id,
    filename: 'a.jpg',
    remote_path: '/a.jpg',
    bundle_id: bundle.id,
    destination_id: bundle.ids[0],
    destination_name: 'Agency 1',
    recipient_id: recipient.id,
    uploader: ann.username,
    caption: 'Right name',
    delivered_at: first.distributions[0].delivered_at,
    withdrawn: true,
  };
  expect(await ann.api.get('/api/deliveries')).toEqual([row]);
  expect(await ann.api.get('/api/deliveries/totals')).toMatchObject({ count: 1, withdrawn: 1 });
  // An invoice for the time of the correction does not have it again.
  expect(await ann.api.get(`/api/deliveries?since=${second.created_at}`)).toEqual([]);
  await ann.api.delete(`/api/bundles/${bundle.id}`);
  expect(await ann.api.get(`/api/deliveries?recipient_id=${recipient.id}`)).toEqual([row]);
});

test('filters and pages give exactly their rows, and a stranger none', async () => {
  const [ann, bob, eve] = [await photographer(), await photographer(), await photographer()];
  const [wire, club] = [await open(), await open()];
  const [old, other] = [
    await ann.bundle([wire], { member_ids: [bob.id] }),
    await ann.bundle([club]),
  ];
  await sent(ann, old, '1.jpg');
  const between = new Date().toISOString();
  await sent(bob, old, '2.jpg');
  const copy = await ann.api.post(`/api/bundles/${old.id}/copy`, { name: 'Next' });
  await sent(ann, copy, '3.jpg');
  await sent(ann, other, '4.jpg');
  const [recipient] = await ann.api.get('/api/recipients');
  const names = async (query, user = ann) =>
    (await user.api.get(`/api/deliveries?${query}`)).map(({ filename }) => filename[0]).join('');

  expect(await names('')).toBe('4321');
  expect(await names(`recipient_id=${recipient.id}`)).toBe('321');
  expect(await names(`bundle_id=${old.id}`)).toBe('21');
  expect(await names(`destination_id=${other.ids[0]}`)).toBe('4');
  expect(await names(`user_id=${bob.id}`)).toBe('2');
  expect([await names(`until=${between}`), await names(`since=${between}`)]).toEqual(['1', '432']);
  expect([await names('', bob), await names('', eve)]).toEqual(['321', '']);
  expect(await eve.statusOf('GET', `/api/deliveries.csv?bundle_id=${old.id}`)).toBe(404);
  expect(await ann.statusOf('GET', '/api/deliveries.csv?since=yesterday')).toBe(422);

  const { headers } = await ann.api.request('GET', '/api/deliveries?limit=3');
  expect(await names(/\?(.*)>/.exec(headers.get('link'))[1])).toBe('1');
  const { data } = graphqlOf(ann.api);
  const [{ cursor }] = (await data('{ deliveries(limit: 1) { cursor } }')).deliveries;
  expect(
    (await data(`{ deliveries(limit: 1, cursor: "${cursor}") { filename } }`)).deliveries,
  ).toEqual([{ filename: '3.jpg' }]);
});

test('the CSV keeps accents, and no text in it is a formula', async () => {
  const ann = await photographer();
  const bundle = await ann.bundle([await open()]);
  const captions = ['Zoë, "Łódź"; 2nd\nline', '=1+1', '+SUM(A1)', '-2+3', '@cmd'];
  for (const [index, caption] of captions.entries())
    await sent(ann, bundle, index ? `${index}.jpg` : '=A1.jpg', { caption });
  for (const [query, delimiter] of [
    ['', ','],
    ['?separator=semicolon', ';'],
  ]) {
    const { body, headers } = await ann.api.request('GET', `/api/deliveries.csv${query}`);
    expect([headers.get('content-type'), headers.get('content-disposition')]).toEqual([
      'text/csv; charset=utf-8',
      'attachment; filename=deliveries.csv',
    ]);
    expect([...body.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    const rows = parse(body, { bom: true, columns: true, delimiter }).reverse();
    expect(rows.map(({ caption }) => caption)).toEqual([
      captions[0],
      ...captions.slice(1).map((each) => `'${each}`),
    ]);
    expect(rows[0]).toMatchObject({ filename: "'=A1.jpg", withdrawn: 'false', recipient_id: '' });
  }
  const { body } = await (await photographer()).api.request('GET', '/api/deliveries.csv');
  expect(body.toString()).toMatch(/^\ufeffjob_id,picture_id,.*,withdrawn\r\n$/);
});
