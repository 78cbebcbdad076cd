import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolders } from '../../support/scratch';

const newFolder = scratchFolders();
const repository = join(__dirname, '../../..');
let root;

function write(path, content, mode = 0o644) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  const text = typeof content === 'string' ? content : JSON.stringify(content);
  writeFileSync(join(root, path), text, { mode });
}

function node(args, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: 'utf8',
    env: {
      PATH: `${join(root, 'bin')}:${process.env.PATH}`,
      HOME: root,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
      ...env,
    },
  });
  return { status, output: stdout + stderr };
}

beforeEach(() => {
  root = newFolder();
  cpSync(join(repository, 'scripts'), join(root, 'scripts'), { recursive: true });
});

describe('dependencies', () => {
  const call = (code, env = {}) =>
    node(
      ['--input-type=module', '-e', `import * as it from './scripts/dependencies.mjs'; ${code}`],
      env,
    );
  const reason = () => call('console.log(it.reasonToInstall(process.cwd()))').output.trim();
  const install = (env = {}) => call('await it.install(process.cwd(), console.log, [1, 1])', env);

  function installedByHand(wanted, installed) {
    const prefixed = (packages) =>
      Object.fromEntries(
        Object.entries(packages).map(([name, entry]) => [`node_modules/${name}`, entry]),
      );
    write('package-lock.json', { packages: { '': {}, ...prefixed(wanted) } });
    write('node_modules/.package-lock.json', { packages: prefixed(installed) });
    for (const name of Object.keys(installed)) write(`node_modules/${name}/index.js`, '');
  }

  test('npm installs what is missing, dev dependencies too under NODE_ENV=production', () => {
    const manifest = { name: 'sample', devDependencies: { tiny: 'file:tiny' } };
    write('tiny/package.json', { name: 'tiny', version: '1.0.0' });
    write('package.json', manifest);
    write('package-lock.json', {
      lockfileVersion: 3,
      packages: {
        '': manifest,
        'node_modules/tiny': { resolved: 'tiny', link: true },
        tiny: { version: '1.0.0', dev: true },
      },
    });
    expect(reason()).toBe('node_modules is missing');
    expect(install({ NODE_ENV: 'production' }).status).toBe(0);
    expect(existsSync(join(root, 'node_modules/tiny/package.json'))).toBe(true);
    expect(reason()).toBe('undefined');
  });

  test.each([
    ['undefined', { a: { version: '1' }, other: { version: '1', optional: true } }],
    ['a does not match package-lock.json', { a: { version: '2' } }],
    ['b is missing', { a: { version: '1' }, b: { version: '1', dev: true } }],
  ])('the reason to replace an install made by hand is: %s', (expected, wanted) => {
    installedByHand(wanted, { a: { version: '1' } });
    expect(reason()).toBe(expected);
  });

  test('an install that was cut short is made again', () => {
    installedByHand({}, {});
    rmSync(join(root, 'node_modules/.package-lock.json'));
    expect(reason()).toBe('node_modules is incomplete');
  });

  test.each([
    [3, 0],
    [4, 1],
  ])('with an npm double that works on try %i, the exit status is %i', (goodTry, status) => {
    write('bin/npm', `#!/bin/sh\nprintf x >> tries; [ $(wc -c < tries) -ge ${goodTry} ]`, 0o755);
    expect(install()).toEqual({ status, output: expect.stringContaining('trying again') });
    expect(readFileSync(join(root, 'tries'), 'utf8')).toBe('xxx');
  });
});

describe('set-up of a small project with a linked node_modules', () => {
  const setUp = (env = {}) => node(['scripts/setup.mjs'], env);

  beforeEach(() => {
    symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'));
    for (const path of [
      'tsconfig.json',
      'src/common/errors.ts',
      'src/common/decode-text.ts',
      'src/server/env-file.ts',
      'src/temporal/binary.ts',
      'src/temporal/binary-download.ts',
    ]) {
      cpSync(join(repository, path), join(root, path));
    }
    write('package-lock.json', { packages: { 'node_modules/not-installed': { version: '1' } } });
    write(
      'src/cli/main.ts',
      "#!/usr/bin/env node\nconst word: string = 'one';\nconsole.log(word);",
    );
    write('bin/npm', '#!/bin/sh\necho npm must not run; exit 1', 0o755);
    write('bin/temporal', '#!/bin/sh\necho temporal version 1.9.1', 0o755);
  });

  test('builds once, and again only when a source changes', () => {
    write('src/old.ts', 'export {};');
    write('src/pages/page.html', '<p>');
    expect(setUp()).toEqual({ status: 0, output: 'Set-up: Building\n' });
    expect(String(spawnSync(join(root, 'dist/src/cli/main.js')).stdout)).toBe('one\n');
    expect(existsSync(join(root, 'dist/src/pages/page.html'))).toBe(true);
    expect(setUp()).toEqual({ status: 0, output: '' });

    rmSync(join(root, 'src/old.ts'));
    write('workflows/index.ts', 'export async function sampleWorkflow(): Promise<void> {}');
    expect(setUp()).toEqual({ status: 0, output: 'Set-up: Building\n' });
    expect(existsSync(join(root, 'dist/src/old.js'))).toBe(false);
    expect(readFileSync(join(root, 'dist/workflows/bundle.js'), 'utf8')).toContain(
      'sampleWorkflow',
    );
  });

  test('a failed build names the file and is not taken for done', () => {
    write('src/broken.ts', 'const = ;');
    for (const { status, output } of [setUp(), setUp()]) {
      expect(status).toBe(1);
      expect(output).toMatch(/broken\.ts[^]*Set-up failed: The build failed/);
    }
  });

  test('reads .env, and wants no binary for an external Temporal except in tests', () => {
    write('.env', 'IMAGEBUNDLE_TEMPORAL_BINARY=missing');
    const external = { IMAGEBUNDLE_TEMPORAL_ADDRESS: 'temporal.example:7233' };
    expect(setUp().output).toContain('Set-up failed: IMAGEBUNDLE_TEMPORAL_BINARY is');
    expect(setUp(external).status).toBe(0);
    expect(setUp({ ...external, npm_lifecycle_event: 'pretest' }).status).toBe(1);
  });
});
