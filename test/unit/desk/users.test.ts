import { suggestLogin } from '../../../src/desk/users/camera-login';
import { weaknessOf } from '../../../src/desk/users/password-strength';

it.each([
  ['pitchside', 'pitchside_ftp'],
  [' Zoë  Müller-Groß ', 'zoe_muller_gross_ftp'],
  ['Łukasz O’Søren', 'lukasz_osoren_ftp'],
  ['山田', 'camera_ftp'],
  ['Ann Lee', 'ann_lee2_ftp'],
  ['x'.repeat(100), `${'x'.repeat(24)}_ftp`],
  [' ', ''],
])('suggests a plain login for %j', (name, login) => {
  expect(suggestLogin(name, ['Ann_Lee_FTP'])).toBe(login);
});

it.each([
  ['1', 'Too short'],
  ['a       ', 'Too short'],
  ['11111111', 'repeats'],
  ['123456789', 'keyboard'],
  ['87654321', 'keyboard'],
  ['Password1!', 'one of the first'],
  ['zoe.muller2026', 'user name'],
])('refuses the password %j', (password, reason) => {
  expect(weaknessOf(password, ['Zoë Müller'])).toContain(reason);
});

it.each(['corner flag tuesday', 'k7mq2xvd', '83920571946', 'пароль для стола'])(
  'takes %j',
  (password) => {
    expect(weaknessOf(password, ['Zoë Müller', ''])).toBeUndefined();
  },
);
