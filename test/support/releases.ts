import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join(__dirname, '../fixtures/releases');

/** What `scripts/record-release.mjs` recorded of each release. */
export const RELEASES = readdirSync(FOLDER).map((label) => ({
  label,
  pathOf: (name) => join(FOLDER, label, name),
  textOf: (name) => readFileSync(join(FOLDER, label, name), 'utf8'),
}));
