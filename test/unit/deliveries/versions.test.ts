import fc from 'fast-check';
import { judgeDelivery } from '../../../src/domain/deliveries/versions';
import { numbered } from '../../../src/domain/destinations/remote-names';

const upload = (index, sha256, waitingSince) => ({
  id: `job${index}`,
  createdAt: `t${index}`,
  filename: 'a.jpg',
  sha256,
  routed: true,
  error: null,
  distributions: [
    {
      destinationId: 1,
      status: 'pending',
      sends: 'original',
      waitingSince: `t${waitingSince}`,
      remotePath: '/a.jpg',
      deliveredAt: null,
    },
  ],
});

test('in any order of turns: only the newest version is sent, once, and all end', () => {
  const uploads = fc.array(fc.tuple(fc.constantFrom('v1', 'v2', 'v3'), fc.nat(9)), {
    minLength: 1,
    maxLength: 7,
  });
  fc.assert(
    fc.property(uploads, fc.infiniteStream(fc.nat()), (plan, choices) => {
      const jobs = plan.map(([sha256, since], index) => upload(index, sha256, since));
      const judge = (job) =>
        judgeDelivery(
          job,
          job.distributions[0],
          jobs.filter((other) => other !== job),
          'same_name',
        );
      const sent = [];
      for (
        let left = jobs;
        left.length > 0;
        left = jobs.filter((job) => job.distributions[0].status === 'pending')
      ) {
        const ready = left.filter((job) => judge(job).action !== 'wait');
        expect(ready.length).toBeGreaterThan(0);
        expect(ready.filter((job) => judge(job).action === 'send').length).toBeLessThan(2);
        const job = ready[choices.next().value % ready.length];
        const verdict = judge(job);
        job.distributions[0].status = verdict.status ?? 'delivered';
        if (verdict.action !== 'send') continue;
        job.distributions[0].deliveredAt = 'now';
        sent.push(job);
      }
      // A version that is uploaded again is no newer for it.
      const newest = [...new Set(plan.map(([sha256]) => sha256))].at(-1);
      expect(sent.map(({ sha256 }) => sha256)).toEqual([newest]);
    }),
  );
});

test('a picture whose resend failed has still arrived, for its twin and for an older version', () => {
  const [older, resent, twin] = [upload(0, 'v1', 0), upload(1, 'v2', 1), upload(2, 'v2', 2)];
  Object.assign(resent.distributions[0], { status: 'failed', deliveredAt: 'earlier' });
  expect(
    [older, twin].map(
      (job) => judgeDelivery(job, job.distributions[0], [resent], 'same_name').status,
    ),
  ).toEqual(['superseded', 'duplicate']);
});

test('a sibling that is not routed yet is waited for', () => {
  const [first, second] = [
    { ...upload(0, 'v1', 0), routed: false, distributions: [] },
    upload(1, 'v1', 1),
  ];
  expect(judgeDelivery(second, second.distributions[0], [first], 'same_name')).toEqual({
    action: 'wait',
  });
});

test.each([
  ['DSC_0001.JPG', 1, 'DSC_0001.JPG'],
  ['DSC_0001.JPG', 2, 'DSC_0001_2.JPG'],
  ['a\\b.c.jpeg', 10, 'a_b.c_10.jpeg'],
  [`${'é'.repeat(125)}.jpg`, 2, `${'é'.repeat(124)}_2.jpg`],
])('remote name %#', (name, count, expected) => {
  expect(numbered(name, count)).toBe(expected);
});
