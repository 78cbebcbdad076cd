import { FTPError } from 'basic-ftp';
import { Crowded, ServerRefusal } from '../../../src/delivery/connection';
import { classify } from '../../../src/delivery/ftp/classify';

const reply = (step, message) =>
  classify(new FTPError({ code: parseInt(message), message }), { step, secret: 'sesame' });

test.each([
  ['connect', '421 There are too many connections from your internet address.'],
  ['connect', '421 50 users (the maximum) are already logged in, sorry'],
  ['login', '530 Sorry, the maximum number of clients (2) for this user are already connected.'],
  ['login', '530 Sorry, no more than 5 users allowed'],
  ['login', '530 Connection limit reached'],
  ['login', '530 Login failed: too many connections'],
])('at %s, "%s" means a crowded server', (step, words) => {
  expect(reply(step, words)).toBeInstanceOf(Crowded);
  expect(reply(step, words).retryable).toBe(true);
});

test.each([
  ['login', '530 Login incorrect.', false],
  ['login', '530 Too many failed logins for this user', false],
  ['login', '530 Maximum login attempts exceeded for user', false],
  ['login', '332 Need account for login', false],
  ['connect', '120 Ready in 5 minutes', true],
  ['folder', '550 Failed to change directory.', false],
  ['transfer', '451 Local error', true],
  ['transfer', '426 Connection closed; transfer aborted', true],
  ['transfer', '553 Could not create file.', false],
])('at %s, "%s" is retryable: %s', (step, words, retryable) => {
  expect(reply(step, words)).toMatchObject({
    step,
    retryable,
    message: expect.stringContaining(words),
  });
});

test.each([
  ['552 Exceeded storage allocation', 'full'],
  ['550 Disk quota exceeded', 'full'],
  ['550 a.jpg: Overwrite permission denied', 'exists'],
  ['550 Cannot create a file when that file already exists.', 'exists'],
  ['550 The folder does not exist', 'other'],
])('"%s" is refused as %s', (words, reason) => {
  expect(reply('transfer', words).reason).toBe(reason);
});

test('421 ends the connection, so it is no mere refusal', () => {
  expect(reply('transfer', '421 Timeout.')).not.toBeInstanceOf(ServerRefusal);
});

test('425 blames the data channel', () => {
  expect(reply('transfer', '425 Failed to establish connection.').step).toBe('data channel');
});

test('a network error is retryable and plainly worded', () => {
  const reset = Object.assign(new Error('read ECONNRESET (data socket)'), { code: 'ECONNRESET' });
  expect(classify(reset, { step: 'transfer', secret: '' })).toMatchObject({
    message: 'Transfer failed: the server cut the connection (ECONNRESET)',
    retryable: true,
  });
});

test('a long reply of many lines becomes one short line without the password', () => {
  const { message } = reply('login', `530-No\r\n530-sesame\r\n530 ${'x'.repeat(5000)}`);
  expect(message).toMatch(/^Login failed: 530-No 530-\*\*\* 530 x{200,300}…$/);
});
