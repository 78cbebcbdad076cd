import { readSettings } from '../../../src/server/settings';
import { isInRanges } from '../../../src/common/address-ranges';

const trustOf = (list) =>
  isInRanges(readSettings({ IMAGEBUNDLE_TRUSTED_PROXIES: list }).TRUSTED_PROXIES);

test('only the listed addresses and ranges are trusted', () => {
  const trusted = ['192.0.2.1', '::ffff:192.0.2.1', '10.9.8.7', '2001:db8::5'];
  const others = ['192.0.2.2', '127.0.0.1', '2001:db9::5', 'unknown', undefined];
  expect([...trusted, ...others].filter(trustOf('192.0.2.1, 10.0.0.0/8 2001:db8::/32'))).toEqual(
    trusted,
  );
  expect([...trusted, ...others].filter(trustOf(''))).toEqual([]);
});

test.each(['true', 'nginx', '10.0.0.0/33', '10.0.0.0/', '10.0.0', '::1,::/129'])(
  '%s stops the start with one line',
  (list) => {
    expect(() => trustOf(list)).toThrow(
      /^IMAGEBUNDLE_TRUSTED_PROXIES must be addresses or ranges.*$/,
    );
  },
);
