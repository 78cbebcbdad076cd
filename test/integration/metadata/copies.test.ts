import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Copies } from '../../../src/application/pipeline/copies';
import { Originals } from '../../../src/files/originals';
import { scratchFolders } from '../../support/scratch';
import { workbench } from './workbench';

const bench = workbench();
const newFolder = scratchFolders();
const transforms = [{ field: 'caption', operation: 'suffix', value: ' & <wins> in Łódź' }];
const bytesOf = ({ head, path, start }) =>
  Buffer.concat([head, readFileSync(path).subarray(start)]);

test('a copy takes no disk, and a process that lacks it makes the same bytes again', async () => {
  const dataDir = newFolder();
  const originals = new Originals(dataDir);
  const original = await bench.picture({ tags: { 'XMP-dc:Description': 'Kok' } });
  await originals.keep('job-1', bench.saved(original));
  const readOptions = { legacyCharset: 'cp1252' };
  const job = {
    id: 'job-1',
    originalId: 'job-1',
    captioning: { steps: [] },
    reading: await bench.read(original),
    readOptions,
  };
  const [first, second] = [1, 2].map(() => new Copies(dataDir, originals, bench.engine));

  expect(await first.make(job, transforms)).toMatchObject({ changed: true });
  const sent = bytesOf(await first.contentFor(job, { sends: 'copy', transforms }));
  expect(await bench.tagsOf(sent)).toMatchObject({
    'XMP-dc:Description': 'Kok & <wins> in Łódź',
    'IPTC:Caption-Abstract': 'Kok & <wins> in Łódź',
  });
  expect(bytesOf(await second.contentFor(job, { sends: 'copy', transforms }))).toEqual(sent);
  expect(existsSync(join(dataDir, 'copies'))).toBe(false);
});
