import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { readSettings, SETTING_NAMES, unknownSettings } from '../../../src/server/settings';

test('the defaults', () => {
  expect(readSettings({ IMAGEBUNDLE_HTTP_PORT: '' })).toMatchObject({
    DATA_DIR: resolve('data'),
    HOST: '127.0.0.1',
    HTTP_PORT: 8000,
    FTP_PORT: 2121,
    FTP_PASV_PORTS: { first: 30000, last: 30099 },
    FTP_IDLE_MINUTES: 60,
    OTHER_FILES_DAYS: 7,
    TEMPORAL_PORT: 7233,
    TEMPORAL_UI_PORT: 8233,
  });
});

test.each([
  ['HTTP_PORT', '80.5', 'must be a port from 1 to 65535, not "80.5"'],
  ['FTP_PORT', '70000', 'must be a port from 1 to 65535, not "70000"'],
  ['FTP_PASV_PORTS', '30099-30000', 'must be a range of ports'],
  ['FTP_IDLE_MINUTES', '0', 'must be over 0'],
  ['FTP_LOCAL_NETWORKS', 'stadium', 'must be addresses or ranges'],
  ['UNSENT_RETENTION_DAYS', '-1', 'must be a number of days'],
  ['LOG_LEVEL', 'loud', 'must be one of debug, info'],
])('%s=%s is refused', (name, value, words) => {
  expect(() => readSettings({ [`IMAGEBUNDLE_${name}`]: value })).toThrow(
    `IMAGEBUNDLE_${name} ${words}`,
  );
});

test('a bad secret is not repeated', () => {
  expect(() => readSettings({ IMAGEBUNDLE_SECRET_KEY: 'hunter2' })).toThrow(
    /^IMAGEBUNDLE_SECRET_KEY (?!.*hunter2)/,
  );
});

test('a misspelt setting is pointed out', () => {
  expect(unknownSettings({ IMAGEBUNDLE_HTTP_PROT: '1', IMAGEBUNDLE_HOST: 'a', PATH: '' })).toEqual([
    'IMAGEBUNDLE_HTTP_PROT is not a setting. Did you mean "IMAGEBUNDLE_HTTP_PORT"?',
  ]);
});

test('every setting is in the docs', () => {
  const page = readFileSync('docs/settings.md', 'utf8');
  expect(
    SETTING_NAMES.filter((name) => !page.includes(`\`${name.replace('IMAGEBUNDLE_', '')}\``)),
  ).toEqual([]);
});

test('fewer than all roles need the shared stores and key', () => {
  const shared = {
    IMAGEBUNDLE_EVENTSTORE_URL: 'esdb://a',
    IMAGEBUNDLE_TEMPORAL_ADDRESS: 'a:7233',
    IMAGEBUNDLE_ROLES: 'API, ftp',
  };
  expect(() => readSettings(shared)).toThrow(
    'also set IMAGEBUNDLE_MONGODB_URL, IMAGEBUNDLE_SECRET_KEY',
  );
  expect(
    readSettings({
      ...shared,
      IMAGEBUNDLE_MONGODB_URL: 'mongodb://a',
      IMAGEBUNDLE_SECRET_KEY: 'k'.repeat(16),
    }).ROLES,
  ).toEqual(['api', 'ftp']);
  expect(() => readSettings({ IMAGEBUNDLE_ROLES: 'api,workers' })).toThrow(
    'must be any of api,ftp,worker,projector',
  );
});
