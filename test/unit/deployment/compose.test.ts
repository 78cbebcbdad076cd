import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { parse } from 'yaml';
import { readSettings, unknownSettings } from '../../../src/server/settings';
import { DYNAMIC_CONFIG } from '../../../src/temporal/server-process';

// These read the files. No test builds the image or starts a container.
const read = (path) => readFileSync(path, 'utf8');
const example = parseEnv(read('.env.example'));
const REQUIRED = {
  IMAGEBUNDLE_SECRET_KEY: 'a-key-made-for-this-test',
  IMAGEBUNDLE_FTP_PUBLIC_HOST: 'ftp.example.com',
  POSTGRES_PASSWORD: 'a-password-made-for-this-test',
};
const dotEnv = { ...example, ...REQUIRED };

/** Fills in `${NAME:-default}` and `${NAME:?message}` as compose does. */
function composeWith(env) {
  const fill = (_match, name, mode, text) => {
    if (!env[name] && mode === '?') throw new Error(`${name}: ${text}`);
    return env[name] || text;
  };
  const reviver = (_key, value) =>
    typeof value === 'string' ? value.replace(/\$\{(\w+):([-?])([^}]*)\}/g, fill) : value;
  return parse(read('docker-compose.yml'), reviver, { merge: true });
}

const { services, volumes } = composeWith(dotEnv);
const environmentOf = (role) => ({ ...dotEnv, ...services[role].environment });

test.each(['api', 'ftp', 'worker', 'projector'])('%s has settings that it accepts', (role) => {
  expect(unknownSettings(environmentOf(role))).toEqual([]);
  const settings = readSettings(environmentOf(role));
  expect([...settings.ROLES]).toEqual([role]);
  expect(services[role].volumes).toEqual([
    `data:${settings.DATA_DIR}`,
    './tls:/etc/imagebundle:ro',
  ]);
  const stores = [
    settings.EVENTSTORE_URL,
    settings.MONGODB_URL,
    `grpc://${settings.TEMPORAL_ADDRESS}`,
  ];
  expect(Object.keys(services[role].depends_on)).toEqual(
    stores.map((url) => new URL(url).hostname),
  );
});

test('only FTP is published beyond loopback, on port 21 and the ports that it announces', () => {
  const { FTP_PORT, FTP_PASV_PORTS } = readSettings(environmentOf('ftp'));
  const range = `${FTP_PASV_PORTS.first}-${FTP_PASV_PORTS.last}`;
  const open = Object.entries(services).flatMap(([name, { ports = [] }]) =>
    ports.filter((port) => !port.startsWith('127.0.0.1:')).map((port) => `${name} ${port}`),
  );
  expect(open).toEqual([`ftp 0.0.0.0:21:${FTP_PORT}`, `ftp 0.0.0.0:${range}:${range}`]);
});

test.each(Object.keys(REQUIRED))('it does not start without %s', (name) => {
  expect(() => composeWith({ ...dotEnv, [name]: example[name] })).toThrow(name);
});

test('no secret is built in', () => {
  const secrets = Object.values(services)
    .flatMap(({ environment = {} }) => Object.entries(environment))
    .filter(([name, value]) => /PASSWORD|PWD|KEY|TOKEN/.test(name) && value);
  expect(new Set(secrets.map(([, value]) => value))).toEqual(
    new Set([REQUIRED.IMAGEBUNDLE_SECRET_KEY, REQUIRED.POSTGRES_PASSWORD]),
  );
  expect(Object.values(example).filter(Boolean)).toEqual([]);
  expect(read('Dockerfile')).not.toMatch(/PASSWORD|KEY/);
});

test('every store has a volume, and whatever is waited for has a health check', () => {
  const all = Object.values(services);
  const mounted = all
    .flatMap((service) => service.volumes ?? [])
    .map((each) => each.split(':')[0])
    .filter((source) => !source.startsWith('./'));
  expect(new Set(mounted)).toEqual(new Set(Object.keys(volumes)));
  for (const name of ['eventstore', 'mongodb', 'postgres'])
    expect(services[name].volumes).toHaveLength(1);
  for (const name of all.flatMap((service) => Object.keys(service.depends_on ?? {})))
    expect(services[name].healthcheck.test[0]).toMatch(/^CMD/);
});

test('the docs name the folder that is mounted, and the address from which a proxy on the host comes', () => {
  const docs = read('docs/deployment.md');
  expect(docs).toContain('IMAGEBUNDLE_TLS_CERT=/etc/imagebundle/');
  const [{ gateway }] = composeWith(dotEnv).networks.default.ipam.config;
  expect(docs).toContain(`IMAGEBUNDLE_TRUSTED_PROXIES=${gateway}`);
});

test('cameras that share one address may have every FTP session', () => {
  const settings = readSettings(environmentOf('ftp'));
  expect(settings.MAX_FTP_SESSIONS_PER_ADDRESS).toBe(settings.MAX_FTP_SESSIONS);
});

test('a namespace in .env is the one that is made, waited for, shown and used', () => {
  const {
    api,
    temporal,
    'temporal-ui': ui,
  } = composeWith({ ...dotEnv, IMAGEBUNDLE_TEMPORAL_NAMESPACE: 'restored' }).services;
  expect([
    api.environment.IMAGEBUNDLE_TEMPORAL_NAMESPACE,
    temporal.environment.DEFAULT_NAMESPACE,
    /--namespace (\S+)/.exec(temporal.healthcheck.test[1])[1],
    ui.environment.TEMPORAL_DEFAULT_NAMESPACE,
  ]).toEqual(Array(4).fill('restored'));
});

test("Temporal has the embedded server's limits, and nothing reports to its maker", () => {
  const [source, target] = services.temporal.volumes[0].split(':');
  expect(services.temporal.environment.DYNAMIC_CONFIG_FILE_PATH).toBe(target);
  const given = Object.entries(parse(read(source))).map(
    ([name, [{ value }]]) => `${name}=${JSON.stringify(value)}`,
  );
  // Fewer partitions would strand the tasks that wait in the others.
  expect(given).toEqual(DYNAMIC_CONFIG.filter((each) => !each.includes('Partitions')));
  expect(services.eventstore.environment.KURRENTDB_TELEMETRY_OPTOUT).toBe('true');
});

test('the image does not run as root, and its build gets the sources and nothing else', () => {
  expect(
    read('Dockerfile')
      .split(/^FROM /m)
      .at(-1)
      .match(/^USER .*/gm),
  ).toEqual(['USER node']);
  const [first, ...admitted] = read('.dockerignore').match(/^[^#\n].*/gm);
  expect(first).toBe('*');
  const sources = JSON.parse(read('tsconfig.json')).include;
  const needed = ['package.json', 'package-lock.json', 'tsconfig.json', 'scripts', ...sources];
  expect(admitted.sort()).toEqual(needed.map((path) => `!${path}`).sort());
});
