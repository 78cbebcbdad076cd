import { createHash, randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { save } from '../../common/content-file';
import { messageOf } from '../../common/errors';
import { checkRemoteName } from '../checks';
import type { OutgoingFile, Sender, TargetOf } from '../types';
import { failure } from '../wording';
import { rcloneFailure } from './classify';
import { RcloneNotSetUp, type Rclone } from './program';

type Remote = TargetOf<'rclone'>;

/** These show a file only once it is whole. Elsewhere it goes under a temporary name. */
const ATOMIC_TYPES = ['s3', 'b2', 'azureblob', 'google', 'swift', 'drive', 'dropbox', 'box'];
const TEST_MS = 30_000;
const FOLDER_NOT_FOUND = 3;

/** To a remote in the operator's config. rclone dials by itself, which is why only admins choose one. */
export class RcloneSender implements Sender<Remote> {
  constructor(
    private readonly rclone: Rclone,
    private readonly scratchFolder: string,
  ) {}

  async send(
    target: Remote,
    outgoing: OutgoingFile,
    signal: AbortSignal,
  ): Promise<{ remotePath: string }> {
    const { content, remoteName } = outgoing;
    checkRemoteName(remoteName);
    // A whole file, as rclone would take a pipe that a crash has closed for the picture's end.
    const scratch =
      content.head || content.start ? join(this.scratchFolder, `${randomUUID()}.jpg`) : undefined;
    try {
      const isAtomic = ATOMIC_TYPES.includes(await this.#typeOf(target, signal));
      if (scratch) await save(content, scratch);
      const remotePath = posix.join(target.remotePath, remoteName);
      await this.#place(
        { target, outgoing, remotePath, source: scratch ?? content.path, isAtomic },
        signal,
      );
      return { remotePath };
    } catch (error) {
      signal.throwIfAborted();
      throw error instanceof RcloneNotSetUp ? failure('connect', error.message, true) : error;
    } finally {
      if (scratch) await rm(scratch, { force: true });
    }
  }

  async test(target: Remote): Promise<{ success: boolean; message: string }> {
    const signal = AbortSignal.timeout(TEST_MS);
    const folder = `${target.remote}:${target.remotePath}`;
    try {
      const type = await this.#typeOf(target, signal);
      const { exitCode, errors } = await this.rclone.run(['lsf', '--dirs-only'], [folder], signal);
      // S3 has no folders to be missing.
      if (exitCode === FOLDER_NOT_FOUND && type === 's3')
        throw failure('folder', `the bucket of ${folder} does not exist`, false);
      if (exitCode === FOLDER_NOT_FOUND)
        return { success: true, message: `Reached ${folder}, which the first picture will make` };
      if (exitCode !== 0) throw rcloneFailure(errors, [target.remotePath]);
      return { success: true, message: `Reached ${folder} and listed it` };
    } catch (error) {
      return {
        success: false,
        message: signal.aborted
          ? 'Connect failed: the server did not answer in time'
          : messageOf(error),
      };
    }
  }

  async #place(
    {
      target,
      outgoing,
      remotePath,
      source,
      isAtomic,
    }: {
      target: Remote;
      outgoing: OutgoingFile;
      remotePath: string;
      source: string;
      isAtomic: boolean;
    },
    signal: AbortSignal,
  ): Promise<void> {
    const { remoteName, onNoReturn, onOverwrite } = outgoing;
    const real = `${target.remote}:${remotePath}`;
    const run = async (command: string, from: string, to: string): Promise<void> => {
      // Whatever has that name is replaced, even by a correction of the same size.
      const { exitCode, errors } = await this.rclone.run(
        [command, '--ignore-times'],
        [from, to],
        signal,
      );
      if (exitCode !== 0)
        throw rcloneFailure(errors.replaceAll(source, remoteName), [remoteName, target.remotePath]);
    };
    if (isAtomic) {
      return run('copyto', source, real).catch((error: unknown) => {
        // Nobody knows how far it had come.
        if (signal.aborted) onNoReturn?.(remotePath)?.(false);
        throw error;
      });
    }
    // The same for every try, so that a cut leaves one stray at most, which the next takes away.
    const draftName = `.${createHash('sha256').update(remoteName).digest('hex').slice(0, 16)}.part`;
    const draft = `${target.remote}:${posix.join(target.remotePath, draftName)}`;
    await run('copyto', source, draft);
    onOverwrite?.(remotePath);
    const onFailure = onNoReturn?.(remotePath);
    await run('moveto', draft, real).catch((error: unknown) => {
      onFailure?.(false);
      throw error;
    });
  }

  /** Asked each time, as the operator may change the file while we run. */
  async #typeOf({ remote }: Remote, signal: AbortSignal): Promise<string> {
    const type = (await this.rclone.remotes(signal)).get(remote);
    if (!type)
      throw new RcloneNotSetUp(`the file of IMAGEBUNDLE_RCLONE_CONFIG has no remote "${remote}"`);
    return type;
  }
}
