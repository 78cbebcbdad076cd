import { drawPicture } from '../../../src/cli/demo/pictures';
import { requestFrom } from '../../../src/desk/destinations/form-values';
import { withEveryPictureTo, withOperation, withOperator } from '../../../src/desk/rules/edits';
import { withRules } from '../../../src/desk/rules/json';
import { readHead } from '../../../src/desk/rules/picture-head';

it('keeps what was typed when the test or the action changes', () => {
  const city = { field: 'city', operator: 'equals', value: 'Bern', ignore_case: true };
  expect(withOperator(withOperator(city, 'in'), 'equals')).toEqual(city);
  expect(withOperator(withOperator(city, 'exists'), 'equals')).toEqual(city);
  expect(withOperator({ ...city, value: ['a', 'b'] }, 'contains').value).toEqual(['a', 'b']);
  const replace = { field: 'credit', operation: 'replace', find: 'a', replacement: 'b' };
  expect(withOperation(withOperation(replace, 'regex_replace'), 'replace')).toEqual(replace);
});

it('adds a destination to the rule for every picture, making one if need be', () => {
  expect(withEveryPictureTo(withEveryPictureTo({ rules: [] }, 1), 2)).toEqual({
    rules: [{ type: 'distribute_all', destination_ids: [1, 2] }],
  });
});

it('sends rules as typed, but no text that would reach beyond them', () => {
  expect(withRules({ job_id: 'a' }, '{} // end')).toBe('{"job_id":"a","rules":{} // end\n}');
  expect(() => withRules({}, '{}, "name": "x"')).toThrow('Line 1');
});

it("sends only a destination's edits, keeping a secret that was left empty", () => {
  const sent = (edits) => JSON.parse(JSON.stringify(requestFrom(edits, 'server')));
  expect(sent({ port: '22', password: '', fingerprint: '' })).toEqual({
    port: 22,
    fingerprint: null,
  });
  expect(sent({ retry_hours: '', forgetsKey: true })).toEqual({
    retry_hours: '',
    private_key: null,
  });
});

it("previews a large picture by its start, passing over a thumbnail's own image data", async () => {
  const [thumbnail, picture] = await Promise.all([
    drawPicture(),
    drawPicture({ grain: true, width: 1000, height: 1000 }),
  ]);
  const segment = Buffer.from([0xff, 0xe1, 0, 0]);
  segment.writeUInt16BE(thumbnail.length + 2, 2);
  const file = Buffer.concat([picture.subarray(0, 2), segment, thumbnail, picture.subarray(2)]);
  const head = Buffer.from(await readHead(new Blob([file])), 'base64');
  expect(head.equals(file.subarray(0, head.length))).toBe(true);
  expect(head.lastIndexOf(Buffer.from([0xff, 0xda]))).toBeGreaterThan(thumbnail.length);
  expect(head.length).toBeLessThan(thumbnail.length + 2000);
});
