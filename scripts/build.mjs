// Builds dist. Types are checked by `npm run typecheck`, not here, so that a first start is quick.
import { chmodSync, cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformFile } from '@swc/core';
import { buildDesk, DESK } from './build-desk.mjs';
import { BUILD_STAMP, isBuilt, sourceFiles, sourceFingerprint } from './fingerprint.mjs';

const root = resolve(fileURLToPath(import.meta.url), '../..');
const dist = join(root, 'dist');

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

async function compile(file) {
  const source = join(root, file);
  const target = join(dist, file.replace(/\.ts$/, '.js'));
  const { code, map } = await transformFile(source, {
    swcrc: false,
    jsc: {
      target: 'es2023',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true },
    },
    // As with tsc's `module: node20`, import() stays, and so can load an ES module.
    // The annotation lets import() see the names that our own modules export.
    module: { type: 'commonjs', ignoreDynamic: true, exportInteropAnnotation: true },
    sourceMaps: true,
    sourceFileName: relative(dirname(target), source),
  });
  write(target, `${code}\n//# sourceMappingURL=${relative(dirname(target), target)}.map\n`);
  write(`${target}.map`, map);
}

async function bundleWorkflows(workflowsPath) {
  const { bundleWorkflowCode, DefaultLogger } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath,
    // Once for all runs, where otherwise each run would load them. They hold no state.
    preloadModules: [workflowsPath],
    logger: new DefaultLogger('WARN'),
  });
  write(join(dist, 'workflows/bundle.js'), code);
}

// npx prepares a clone before it runs a command, and a server may be running from dist.
if (process.env.npm_lifecycle_event === 'prepare' && isBuilt(root)) process.exit();

// Taken first, so that an edit during the build causes another.
const fingerprint = sourceFingerprint(root);
const files = sourceFiles(root).filter(
  (file) => !file.endsWith('.d.ts') && !file.startsWith(DESK + sep),
);

rmSync(dist, { recursive: true, force: true });
await Promise.all(
  files.map((file) =>
    file.endsWith('.ts') ? compile(file) : cpSync(join(root, file), join(dist, file)),
  ),
);
if (existsSync(join(dist, 'src/cli/main.js'))) chmodSync(join(dist, 'src/cli/main.js'), 0o755);
if (existsSync(join(root, DESK))) await buildDesk(root);
if (existsSync(join(root, 'workflows/index.ts')))
  await bundleWorkflows(join(root, 'workflows/index.ts'));
write(join(root, BUILD_STAMP), fingerprint);
