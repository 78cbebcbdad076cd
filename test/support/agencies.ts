import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startAgency } from '../../src/cli/demo/agency-server';
import { freePorts } from './ports';
import { scratchFolders } from './scratch';

const ACCOUNT = { username: 'agency', password: 'agency-secret' };

/** Call at the top of a test file. Agencies are stock ftp-srv servers on loopback. */
export function agencyPool() {
  const all = [];
  afterAll(() => Promise.all(all.map((agency) => agency.stop())));
  const newFolder = scratchFolders();

  async function open() {
    const folder = newFolder();
    const port = await freePorts();
    let server;
    const agency = {
      folder,
      settings: { host: '127.0.0.1', port, ...ACCOUNT, remote_path: '/uploads' },
      async start() {
        server = await startAgency({ folder, port, ...ACCOUNT });
      },
      async stop() {
        await server?.close();
        server = undefined;
      },
      files: () =>
        readdirSync(folder, { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ name }) => name)
          .sort(),
      read: (name) => readFileSync(join(folder, 'uploads', name)),
    };
    all.push(agency);
    await agency.start();
    return agency;
  }

  /** A new bundle with `count` agencies as its destinations, and a rule that sends everything to all. */
  async function bundleWith(api, count, settings = {}) {
    const bundle = await api.post('/api/bundles', { name: 'Test' });
    const agencies = [];
    for (let number = 1; number <= count; number++) {
      const agency = await open();
      const { id } = await api.post('/api/destinations', {
        bundle_id: bundle.id,
        name: `Agency ${number}`,
        ...agency.settings,
        ...settings,
      });
      agencies.push({ ...agency, id });
    }
    const toAll = { type: 'distribute_all', destination_ids: agencies.map(({ id }) => id) };
    const setRules = (rules, transforms = {}) =>
      api.put(`/api/bundles/${bundle.id}`, {
        rules: { version: 1, rules, destination_transforms: transforms },
      });
    if (count > 0) await setRules([toAll]);
    return { id: bundle.id, folder: bundle.upload_folder, agencies, toAll, setRules };
  }

  return { open, bundleWith };
}
