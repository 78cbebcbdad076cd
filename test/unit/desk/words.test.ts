import fc from 'fast-check';
import { failureMessage } from '../../../src/delivery/wording';
import { splitName, tellingPart } from '../../../src/desk/words/captions';
import { difference } from '../../../src/desk/words/difference';
import { ruleInWords } from '../../../src/desk/words/format';
import { faultInWords, holdInWords } from '../../../src/desk/words/reasons';
import { withdrawalNotice } from '../../../src/desk/words/withdrawal';
import { causeOfFailure } from '../../../src/domain/deliveries/causes';

it.each([
  ['name lookup', 'ENOTFOUND', 'cannot be found at its address'],
  ['connect', 'the connection was refused (ECONNREFUSED)', 'cannot be reached'],
  ['TLS', 'the certificate has expired', 'could not prove its identity'],
  ['login', '530 Login incorrect.', 'refused the user name or password'],
  ['login', '530 Too many connections from your address', 'is too busy'],
  [
    'login',
    '530 Sorry, the maximum number of clients (2) for this user are already connected.',
    'is too busy',
  ],
  ['login', '421 Service not available', 'is not taking logins just now'],
  ['login', 'the server did not answer in time', 'is not answering'],
  ['folder', '550 /certificates: Permission denied', 'refused the folder'],
  ['transfer', '552 Quota exceeded', 'has no room for more pictures'],
  ['transfer', '553 certificate.jpg: Bad name', 'did not accept the file'],
])('puts a failed %s (%s) in plain words', (step, cause, words) => {
  expect(faultInWords('Wire', causeOfFailure(failureMessage(step, cause)), 'unread')).toBe(
    `Wire ${words}`,
  );
});

it('passes on an error that it does not know', () => {
  expect(faultInWords('Wire', 'other', 'Something new')).toBe('Wire: Something new');
  expect(faultInWords('Wire', 'a_later_code', 'Login failed')).toBe('Wire: Login failed');
});

it.each([
  [['caption', 'byline', 'country_code'], [], 'needs a caption, photographer and country code'],
  [['event'], [], 'needs an event'],
  [['keywords', 'xmp:a:B'], [], 'needs keywords and xmp:a:B'],
  [['credit'], ['Ask the desk first'], 'needs a credit. Ask the desk first'],
])('says what a picture without %j and %j lacks', (missing_fields, other_requirements, words) => {
  const hold = { cause: 'requirements', missing_fields, other_requirements };
  expect(holdInWords('Wire', hold)).toBe(`Wire ${words}`);
});

it('passes on a requirement that is more than a field being there', () => {
  const other_requirements = ['It is required that byline equals "A"'];
  expect(holdInWords('Wire', { other_requirements })).toBe(
    'Held back from Wire: It is required that photographer equals "A"',
  );
});

it.each([
  'LONDON, ENGLAND - DECEMBER 20: ',
  'RIO DE JANEIRO, BRAZIL - MAY 3, 2026: ',
  'WASHINGTON (AP) — ',
  '(260303) -- BEIJING, March 3, 2026 (Xinhua) -- ',
  '01 Apr 2015, Akron, Ohio, USA --- April 1, 2015 - ',
  '040621-N-6536T-062\nUSS Ronald Reagan (CVN 76), June 21, 2004 -  ',
  'Soccer Football - Premier League - Arsenal v Chelsea - London, Britain - March 3, 2026 - ',
  'Soccer Football - Premier League - Arsenal v Chelsea - London, Britain - March 3, 2026 ',
])('leaves out the dateline %j', (dateline) => {
  expect(tellingPart(`${dateline}Ida Holm: a goal - at last`)).toBe('Ida Holm: a goal - at last');
});

it.each([
  'Ida Holm: the winner',
  'Ida Holm scores on March 3, 2026 - her first goal',
  'March 3 was her day',
])('keeps all of %j', (caption) => {
  expect(tellingPart(caption)).toBe(caption);
});

it('keeps the frame number of a long name apart, and splits no letter', () => {
  expect(splitName('20261220_Cup_final_4857.jpg')).toEqual(['20261220_Cup_fina', 'l_4857.jpg']);
  expect(splitName('Zoe\u0308_4857.jpg')).toEqual(['Zo', 'e\u0308_4857.jpg']);
  expect(splitName('a.jpg')).toEqual(['', 'a.jpg']);
});

it('names a withdrawn file as the agency knows it', () => {
  const file = {
    filename: 'a.jpg',
    remote_path: '/in/AB_1.jpg',
    delivered_at: '2026-02-14T18:30:59Z',
  };
  expect(withdrawalNotice([file], 'Wrong athlete').split('\n\n').slice(1)).toEqual([
    'AB_1.jpg, sent 2026-02-14 18:30 UTC',
    'Reason: Wrong athlete',
  ]);
});

it('words the fields of a rule, and leaves values and addresses alone', () => {
  expect(ruleInWords('persons_shown contains "job_id" and xmp:a:b_c exists')).toBe(
    'People shown contains "job_id" and xmp:a:b_c exists',
  );
});

it('marks a difference without changing either text', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '\n', '😀') });
  fc.assert(
    fc.property(text, text, (before, after) => {
      const { start, removed, added, end } = difference(before, after);
      expect([start + removed + end, start + added + end]).toEqual([before, after]);
    }),
  );
});
