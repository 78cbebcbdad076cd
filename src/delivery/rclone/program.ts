import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { access, constants } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { onAbort } from '../../common/abort';
import { systemCodeOf } from '../../common/errors';

export interface Run {
  /** rclone's own, or null if it was ended. */
  exitCode: number | null;
  output: string;
  errors: string;
}

/** Says what to do about it. */
export class RcloneNotSetUp extends Error {}

/** We try again ourselves, and keep the destination's queue meanwhile. */
const FLAGS = [
  '--retries=1',
  '--low-level-retries=2',
  '--contimeout=15s',
  '--timeout=120s',
  '--ask-password=false',
  // Or a mistyped bucket would be made.
  '--s3-no-check-bucket',
  '--quiet',
];

/**
 * Runs its arguments in a process group that ends when its input closes, as it does at any death of
 * ours. An rclone left running would deliver a picture that has since been corrected or withdrawn.
 */
const WHILE_INPUT_IS_OPEN =
  'exec 3<&0; (read -r line <&3; kill -s KILL 0) >/dev/null 2>&1 & exec "$0" "$@" </dev/null 3<&-';
const NOT_ON_PATH = 127;

/** The rclone program, on the operator's config file. */
export class Rclone {
  constructor(private readonly config: string | undefined) {}

  /** Each remote's type, such as `s3`, by its name. */
  async remotes(signal: AbortSignal): Promise<Map<string, string>> {
    const { exitCode, output } = await this.run(['listremotes', '--long'], [], signal);
    signal.throwIfAborted();
    // Its words could quote a line of the file.
    if (exitCode !== 0)
      throw new RcloneNotSetUp(
        'rclone cannot read the file of IMAGEBUNDLE_RCLONE_CONFIG: an admin must check it with `rclone listremotes`',
      );
    return new Map(
      [...output.matchAll(/^([^:\n]+):\s+(\S+)/gm)].map(([, name = '', type = '']) => [name, type]),
    );
  }

  /** No argument is read by the shell, and `paths` stand after `--`, so none can become an option. */
  async run(command: string[], paths: string[], signal: AbortSignal): Promise<Run> {
    const { config } = this;
    if (!config)
      throw new RcloneNotSetUp(
        'rclone is not set up: an admin must install it, make a remote with `rclone config`, set IMAGEBUNDLE_RCLONE_CONFIG to that file, and restart',
      );
    await access(config, constants.R_OK).catch((error: unknown) => {
      throw new RcloneNotSetUp(
        `the file of IMAGEBUNDLE_RCLONE_CONFIG cannot be read (${systemCodeOf(error)}): an admin must put it right`,
      );
    });
    signal.throwIfAborted();
    // Our secrets are not its business, and a remote must be in the file.
    // With AWS_CA_BUNDLE set, rclone 1.60 opens no S3 remote at all. It has RCLONE_CA_CERT for that.
    const isPassedOn = ([name]: [string, unknown]) =>
      !/^(IMAGEBUNDLE_|AWS_CA_BUNDLE$|RCLONE_CONFIG_\w+_TYPE$)/.test(name);
    const env = Object.fromEntries(Object.entries(process.env).filter(isPassedOn));
    const args = [...command, `--config=${config}`, ...FLAGS, '--', ...paths];
    const child = spawn('sh', ['-c', WHILE_INPUT_IS_OPEN, 'rclone', ...args], {
      env,
      detached: true,
    });
    const [output, errors] = await onAbort(
      signal,
      () => child.stdin.destroy(),
      () => Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]),
    );
    if (child.exitCode === NOT_ON_PATH)
      throw new RcloneNotSetUp('the rclone program is not on the PATH: an admin must install it');
    return { exitCode: child.exitCode, output, errors };
  }
}
