import { execFile } from 'node:child_process';
import { access, constants } from 'node:fs/promises';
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
  '--quiet',
];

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

  /** No shell is involved, and `paths` stand after `--`, so none can become an option. */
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
    return new Promise((resolve, reject) => {
      const args = [...command, `--config=${config}`, ...FLAGS, '--', ...paths];
      const child = execFile(
        'rclone',
        args,
        { env, signal, killSignal: 'SIGKILL', maxBuffer: 16 * 1024 * 1024 },
        (error, output, errors) => {
          if (error?.code === 'ENOENT')
            reject(
              new RcloneNotSetUp('the rclone program is not on the PATH: an admin must install it'),
            );
          else resolve({ exitCode: child.exitCode, output, errors });
        },
      );
      child.stdin?.end();
    });
  }
}
