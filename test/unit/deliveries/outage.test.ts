import { Outage } from '../../../src/domain/deliveries/outage';

function fail(outage, now) {
  const pass = outage.admit(now);
  if (!pass) return false;
  outage.failed(pass, 'refused', now);
  outage.handBack(pass);
  return true;
}

test('a thousand waiting pictures probe a dead server as often as one would', () => {
  const outage = new Outage();
  const probes = [];
  for (let second = 0; second < 200; second++) {
    for (let job = 0; job < 1000; job++) if (fail(outage, second * 1000)) probes.push(second);
  }
  expect(probes).toEqual([0, 1, 3, 7, 15, 31, 63, 123, 183]);
});

test('one probe runs at a time, and any answer frees all', () => {
  const outage = new Outage();
  fail(outage, 0);
  const probe = outage.admit(1000);
  expect([probe, outage.admit(1000)]).toEqual([{ isProbe: true }, undefined]);
  outage.answered();
  expect(outage.admit(1000)).toEqual({ isProbe: false });
});

test('new settings end the wait', () => {
  const outage = new Outage();
  outage.notice({ id: 1, wokenAt: 'before' });
  fail(outage, 0);
  outage.notice({ id: 1, wokenAt: 'before' });
  expect(outage.admit(0)).toBeUndefined();
  outage.notice({ id: 1, wokenAt: 'later' });
  expect(outage.admit(0)).toEqual({ isProbe: false });
});
