import { execFileSync } from 'node:child_process';

const PATHS = 'import-x/no-restricted-paths';
const IMPORTS = '@typescript-eslint/no-restricted-imports';
const SYNTAX = 'no-restricted-syntax';
const DOMAIN = 'src/domain/jobs/view.ts';

const CASES = [
  [DOMAIN, "import type { Actor } from '../users/actor';", []],
  [DOMAIN, "import type { JobRunner } from '../../application/ports';", [PATHS]],
  ['src/rest/docs.ts', "import '../../graphql/names';", [PATHS]],
  ['graphql/page.ts', "import '../src/common/address-ranges';", []],
  ['src/files/originals.ts', "import '../metadata/values';", [PATHS]],
  ['src/common/version.ts', "void import('../server/timings.js');", [PATHS]],
  ['src/domain/jobs/job.ts', "import type { JobStatus } from './status';", ['import-x/no-cycle']],
  [DOMAIN, "import { readFile } from 'node:fs/promises';", [IMPORTS]],
  [DOMAIN, "import { connect } from 'node:net';", [IMPORTS]],
  [DOMAIN, "import { now } from '../../common/time';", [IMPORTS]],
  [DOMAIN, 'export const at = Date.now();', [SYNTAX]],
  [DOMAIN, "void fetch('/');", ['no-restricted-globals']],
  ['workflows/index.ts', "import { Client } from '@temporalio/client';", [IMPORTS]],
  ['src/helpers.ts', 'export {};', [SYNTAX]],
];

// In a process of its own, as Jest cannot load ESLint's configuration.
const PROGRAM = `
  import { ESLint } from 'eslint';
  import tseslint from 'typescript-eslint';
  import { layers } from './eslint.layers.mjs';
  const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: [tseslint.configs.base, ...layers] });
  const broken = [];
  for (const [filePath, text] of JSON.parse(process.argv[1]))
    broken.push((await eslint.lintText(text, { filePath }))[0].messages.map(({ ruleId }) => ruleId));
  console.log(JSON.stringify(broken));`;

test('lint refuses an import from above or beside, a circle of types, and I/O in the domain', () => {
  const args = ['--input-type=module', '--eval', PROGRAM, JSON.stringify(CASES)];
  const broken = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
  expect(CASES.map(([path, text], index) => [path, text, broken[index]])).toEqual(CASES);
});
