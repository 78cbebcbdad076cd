import { causeOfFailure } from '../../../src/domain/deliveries/causes';
import { failureMessage } from '../../../src/delivery/wording';

test.each([
  ['name lookup', 'no such host', 'name_lookup'],
  ['connect', 'the connection was refused', 'unreachable'],
  ['connect', '421 Too many connections', 'busy'],
  ['TLS', 'the certificate has expired', 'identity'],
  ['TLS', 'wrong version number', 'tls'],
  ['login', '530 Login incorrect.', 'login_refused'],
  ['login', '530 No certificate given', 'login_refused'],
  ['login', '421 Try later', 'login_postponed'],
  ['folder', '550 No such folder', 'folder'],
  ['data channel', 'the connection was refused', 'data_channel'],
  ['transfer', '552 Quota exceeded', 'no_room'],
  ['transfer', 'the server did not answer in time', 'no_answer'],
  ['transfer', 'the server cut the connection', 'connection_lost'],
  ['transfer', '553 Bad name', 'file_refused'],
])('a failure at %s with %j has the cause %s', (step, words, cause) => {
  expect(causeOfFailure(failureMessage(step, words))).toBe(cause);
});
