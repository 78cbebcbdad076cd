import { randomBytes } from 'node:crypto';
import { drawPicture } from '../../../src/cli/demo/pictures';
import { Checks } from '../../../src/files/staging/checks';
import { sha256 } from '../../support/jpeg-bytes';

const checks = new Checks();
let picture;
beforeAll(async () => (picture = await drawPicture({ width: 16, height: 16 })));
afterAll(() => checks.close());

async function findingsOf(batches) {
  const check = checks.begin();
  for (const chunks of batches) await check.push(chunks);
  return check.finish();
}

test('uploads at the same time each get their own hash, whatever the size of their batches', async () => {
  const trailers = [[], [[0]], [[1, 2], [70_000]], [[3_000_000], [5], [2_097_152, 65_536], [9]]];
  const uploads = trailers.map((batches) => [
    [picture],
    ...batches.map((sizes) => sizes.map((size) => randomBytes(size))),
  ]);
  expect(await Promise.all(uploads.map(findingsOf))).toMatchObject(
    uploads
      .map((batches) => Buffer.concat(batches.flat()))
      .map((bytes) => ({ size: bytes.length, sha256: sha256(bytes), verdict: { kind: 'whole' } })),
  );
});

test('if the thread dies, its upload fails rather than be judged by a part, and the next works', async () => {
  const cut = checks.begin();
  await cut.push([Buffer.from('no picture')]);
  await checks.close();
  expect(await findingsOf([[picture]])).toMatchObject({ sha256: sha256(picture) });
  await cut.push([picture]);
  await expect(cut.finish()).rejects.toThrow('The thread that checks uploads has stopped');
});
