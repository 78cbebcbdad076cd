// npm run bench -- [PART…] [OPTIONS]. Each part is a script of its own, and options go to it.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const PARTS = [
  'throughput',
  'work',
  'latency',
  'edits',
  'distance',
  'memory',
  'backlog',
  'resizing',
  'embargoes',
  'destinations',
  'routing',
  'scale',
  'review',
  'csv',
];

const words = process.argv.slice(2);
const firstOption = words.findIndex((word) => word.startsWith('-'));
const options = firstOption < 0 ? [] : words.splice(firstOption);
const unknown = words.find((word) => !PARTS.includes(word));
if (unknown || (options.length > 0 && words.length !== 1)) {
  const fault = unknown ? `There is no part "${unknown}"` : 'Options need exactly one part';
  console.error(`${fault}. The parts are: ${PARTS.join(', ')}`);
  process.exit(2);
}

for (const part of words.length > 0 ? words : PARTS) {
  console.log(`\n== ${part}`);
  const file = fileURLToPath(new URL(`./${part}.mjs`, import.meta.url));
  const { status } = spawnSync(process.execPath, [file, ...options], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
